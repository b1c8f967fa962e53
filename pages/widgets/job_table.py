"""The numbers of an instance that is small enough to work by hand."""

import streamlit as st

from solver.model.instance import Instance

MOST_JOBS = 25


def show(instance: Instance) -> None:
    if len(instance) > MOST_JOBS:
        return
    jobs = {
        "Job": instance.names,
        **({"Family": instance.families} if instance.families else {}),
        "Duration": instance.durations,
        "Due": instance.due,
        "Weight": instance.weights,
        "Setup if first": instance.initial_setups,
        **{f"after {name}": row for name, row in zip(instance.names, instance.setups, strict=True)},
    }
    st.markdown("**The jobs, and the setup that each needs**")
    st.dataframe(jobs, hide_index=True, height="content", width="content")

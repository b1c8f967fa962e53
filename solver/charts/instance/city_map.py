"""Charts the cities of a tour on a map."""

from solver.charts import style
from solver.charts.style import Spec
from solver.model.tours import Cities

MOST_LABELS = 60  # With more cities than this, a name shows only under the pointer.


def city_map_spec(cities: Cities) -> Spec:
    """Return a map of cities that have positions. The city in which the tour begins is a square."""
    assert cities.positions is not None
    count = len(cities.names)
    is_labelled = count <= MOST_LABELS
    x, y = cities.positions.T.tolist()
    points = {
        "type": "scatter",
        "mode": "markers+text" if is_labelled else "markers",
        "x": x,
        "y": y,
        "text": [style.label(name) for name in cities.names],
        "textposition": "top center",
        "textfont": {"size": 11},
        "cliponaxis": False,
        "marker": {
            "color": style.BEST,
            "size": [12, *[8 if is_labelled else 5] * (count - 1)],
            "symbol": ["square", *["circle"] * (count - 1)],
            "opacity": 1,
            "line": {"width": 0},
        },
        "hovertemplate": "City %{text}<extra></extra>",
        "showlegend": False,
    }
    layout = style.layout({"visible": False}, {"visible": False, "scaleanchor": "x"})
    return {"data": [points], "layout": layout}

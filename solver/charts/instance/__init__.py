"""Charts of an instance: its setups and its workload."""

"""Performs an experiment's runs in threads or on a cluster, and records them in a journal."""

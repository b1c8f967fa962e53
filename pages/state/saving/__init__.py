"""Saves the workspaces in the store on the disk, and restores them."""

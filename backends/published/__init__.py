"""The interface that others may rely on, and its two joints with the internal one."""

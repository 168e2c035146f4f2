"""Spreading the calls of a batch over helper processes, an executor or a cluster."""

"""Segre and Petrov types, of tensors of numbers and of a symbolic metric.

Tensors of numbers are classified by their Jordan blocks (``segre_type``, ``petrov_type``). A
metric is differentiated as a formula (``calculus``), and its entries and derivatives become
``quotients`` of polynomials in generators with known relations (``tower``), once for each of its
``regions``. From there on all is algebra: ``curvature``, and the types by polynomial invariants
(``segre_invariants``, ``petrov_invariants``), with every zero and sign proven (``zeros``,
``signs``).
"""

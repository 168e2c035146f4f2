"""PARI's side of ``ClassGroups``."""

from casbridge.backends.interface.class_groups import ClassGroups
from casbridge.backends.pari.class_groups import ideal_monoid, picard, ray_classes, unit_orbits
from casbridge.backends.pari.library import pari
from casbridge.backends.plain.form_equivalence import GIANT_STEP_REACH


class PariClassGroups(ClassGroups):
    pay_from = GIANT_STEP_REACH if pari.version() < (2, 17) else 10**21

    compare_steinitz_classes = staticmethod(picard.compare_steinitz_classes)
    find_isomorphism = staticmethod(picard.find_isomorphism)
    unit_group = staticmethod(picard.unit_group)
    ideal_classes = staticmethod(ideal_monoid.ideal_classes)
    samples_admit_isomorphism = staticmethod(ray_classes.samples_admit_isomorphism)
    lists_each_class_once = staticmethod(unit_orbits.lists_each_class_once)
    centralizer_shape = staticmethod(unit_orbits.centralizer_shape)

"""Jobs and functions that a helper process can import."""

import os
import signal
import time


def process_id(backend):
    return os.getpid()


def pari_error(backend):
    from casbridge.backends.pari.library import pari

    return pari(1) / 0


def pari_huge_vector(backend):
    from casbridge.backends.pari.library import pari

    return len(pari.binary(pari(2) ** 20_000_000))


def pari_cycle(backend, fail):
    """Leaves PARI objects in a reference cycle, and in the variables of a traceback."""
    from casbridge.backends.pari.library import pari

    cycle = [pari(10) ** 50, backend.rationals.x]
    cycle.append(cycle)
    if fail:
        raise ValueError


def pari_endless(backend):
    from casbridge.backends.pari.library import pari

    print("started", flush=True)
    pari.factor(pari.nextprime(10**70) * pari.nextprime(10**80))


def suicide(backend):
    os.kill(os.getpid(), signal.SIGKILL)


def obey(order):
    if order == "die":
        suicide(None)
    if isinstance(order, os.PathLike):
        order.read_bytes()
    if order == "hang":
        time.sleep(1000)
    if order == "nap":
        time.sleep(0.1)
    if order == "unpicklable":
        return lambda: None
    return order


def version(backend):
    return backend.version()

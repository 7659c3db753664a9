"""Compiles the kernels at low priority, so that no planner waits for them later."""

import os

import django

from tdtsp_web.processes import BACKGROUND_NICENESS

if __name__ == "__main__":
    os.nice(BACKGROUND_NICENESS)
    django.setup()
    from routing.services.warm import warm_up

    warm_up()

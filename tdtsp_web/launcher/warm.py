"""Compiles the kernels at low priority, so that no planner waits for them later."""

import django

from tdtsp_web.processes import lower_priority

if __name__ == "__main__":
    lower_priority(background=True)
    django.setup()
    from routing.services.warm import warm_up

    warm_up()

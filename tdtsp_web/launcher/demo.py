"""Adds the demo, in a process of its own: the launcher would keep the solvers in memory for as long as it runs."""

import django

if __name__ == "__main__":
    django.setup()
    from routing.services.cities.demo import install

    install()

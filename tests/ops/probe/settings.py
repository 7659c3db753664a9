from tdtsp_web.settings import *  # noqa: F403

JOB_HANDLERS = ["routing.tasks", "tests.ops.probe.handlers"]
ROOT_URLCONF = "tests.ops.probe.urls"

from tdtsp_web.settings import *  # noqa: F403

JOB_HANDLERS = ["routing.tasks", "tests.ops.probe.handlers", "tests.ops.probe.pausing"]
ROOT_URLCONF = "tests.ops.probe.urls"

from django.contrib.auth.models import User

from routing.access.roles import set_role

PASSWORD = "a long way round"


def person(name, role):
    user = User.objects.create_user(name, password=PASSWORD)
    set_role(user, role)
    return user

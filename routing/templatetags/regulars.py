from django import template

from routing.services.regulars.cost import keeping_of

register = template.Library()
register.simple_tag(keeping_of)

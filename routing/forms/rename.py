from django import forms

from routing.forms.inputs import name_field


class RenameForm(forms.Form):
    name = name_field(widget=forms.TextInput({"autofocus": True}))

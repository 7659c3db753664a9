from routing.views.runs import driver_sheet

__all__ = ["driver_sheet"]

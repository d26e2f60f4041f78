"""Pricing over ng-routes, arc by arc."""

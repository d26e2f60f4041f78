"""Pricing over padded ng-routes: those that fall short of a window pay for the difference."""

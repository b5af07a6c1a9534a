"""This declares the formula that gives any planner's summary figures."""

NAME = "PLAN_SUMMARY"
HELP = (
    "A plan's totals, such as its cost, availability and fill rate, each beside its label. Name one"
    " figure to get its value alone, for other formulas to use."
)
USUAL_PLANNER = "allocate"
SETTINGS = {
    "budget": "The most that may be spent, for a planner that takes a budget.",
    "fleet_size": "The number of aircraft, for a planner that takes a fleet size.",
}
ARGUMENTS = {
    **SETTINGS,
    "planner": f"A planner's name, such as budget, reorder or network. By default {USUAL_PLANNER}.",
    "figures": "The figures to give, by label or JSON key, such as cost, availability. Give them as"
    " one text, or as cells that hold the names. One figure gives one cell.",
}
"""This has the help for each argument after the range, in order. Each may be left out of a call."""

-- Changes only at midnight, so that any other change is the work of a step of the clock.
return require("vfd.ui").clock { format = "%Y-%m-%d" }

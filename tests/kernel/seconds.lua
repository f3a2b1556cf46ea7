return require("vfd.ui").clock { format = "%Y %T" }

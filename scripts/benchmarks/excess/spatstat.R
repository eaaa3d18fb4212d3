# Prints spatstat's CPU seconds for one Poisson simulation with its kernel intensity.
# Usage: Rscript spatstat.R FOLDER BANDWIDTH PIXEL SIMULATIONS
suppressPackageStartupMessages({
  library(sf)
  library(spatstat)
})
arguments <- commandArgs(trailingOnly = TRUE)
bandwidth <- as.numeric(arguments[2])
pixel <- as.numeric(arguments[3])
simulations <- as.integer(arguments[4])

source_file <- file.path(arguments[1], "roadcrash.gpkg")
ends <- st_coordinates(st_read(source_file, "roads", quiet = TRUE))
crashes <- st_coordinates(st_read(source_file, "crashes", quiet = TRUE))
first <- seq(1, nrow(ends), by = 2)
window <- grow.rectangle(owin(range(ends[, 1]), range(ends[, 2])), pixel)
roads <- as.linnet(psp(ends[first, 1], ends[first, 2], ends[first + 1, 1], ends[first + 1, 2], window))

# A constant rate is spatstat's fastest case: it needs no thinning.
rate <- nrow(crashes) / volume(roads)
simulate_once <- function() {
  density.lpp(rpoislpp(rate, roads), sigma = bandwidth, distance = "euclidean", eps = pixel)
}
invisible(simulate_once())
seconds <- system.time(for (i in seq_len(simulations)) simulate_once())
cat((seconds[["user.self"]] + seconds[["sys.self"]]) / simulations, "\n")

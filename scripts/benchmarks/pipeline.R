# The main job in sf and spatstat, for the benchmark: Rscript pipeline.R ROADS ACCIDENTS OUT.gpkg
# It classifies and estimates intensity, and does nothing of roadspot's risk and hotspots.
suppressPackageStartupMessages({
  library(sf)
  library(spatstat)
})
paths <- commandArgs(trailingOnly = TRUE)
k_max <- 35

roads <- st_read(paths[1], quiet = TRUE)
accidents <- st_transform(st_read(paths[2], quiet = TRUE), st_crs(roads))
corners <- st_coordinates(roads)
keys <- paste(corners[, "X"], corners[, "Y"])
distinct <- !duplicated(keys)
vertex <- match(keys, keys[distinct])
starts <- which(diff(corners[, "L1"]) == 0)
window <- owin(range(corners[, "X"]) + c(-50, 50), range(corners[, "Y"]) + c(-50, 50))
# Volumes need the distances from each accident to every vertex, which a sparse network refuses.
network <- linnet(ppp(corners[distinct, "X"], corners[distinct, "Y"], window = window),
                  edges = cbind(vertex[starts], vertex[starts + 1]), sparse = FALSE, warn = FALSE)
pattern <- lpp(as.data.frame(st_coordinates(accidents)), network)
places <- coords(pattern)
lengths <- lengths_psp(as.psp(network))

distances <- nndist(pattern, k = 1:k_max)
volumes <- t(sapply(seq_len(npoints(pattern)), function(i) {
  own <- places$seg[i]
  behind <- places$tp[i] * lengths[own]
  ahead <- lengths[own] - behind
  to_vertex <- pmin(behind + network$dpath[network$from[own], ],
                    ahead + network$dpath[network$to[own], ])
  near <- c(to_vertex[network$from[-own]], 0, 0)
  far <- to_vertex[c(network$to[-own], network$from[own], network$to[own])]
  stretches <- c(lengths[-own], behind, ahead)
  sapply(distances[i, ], function(d) {
    sum(pmin(stretches, pmax(min(d, 1e12) - near, 0) + pmax(min(d, 1e12) - far, 0)))
  })
}))

scores <- sapply(1:k_max, function(k) {
  s <- volumes[, k]
  neighbours <- pmin(k, rowSums(is.finite(distances)))
  weight <- as.numeric(s <= min(s) + diff(range(s)) / 3)
  share <- 0.5
  for (step in 1:5000) {
    high <- sum(neighbours * weight) / sum(s * weight)
    low <- sum(neighbours * (1 - weight)) / sum(s * (1 - weight))
    evidence <- neighbours * log(high / low) - (high - low) * s
    previous <- weight
    weight <- plogis(evidence + qlogis(share))
    share <- mean(weight)
    if (!(max(abs(weight - previous)) > 1e-8)) break
  }
  plogis(evidence)
})
entropy <- -colSums(scores * log2(pmax(scores, 1e-300)))
bend <- optimize(function(psi) deviance(lm(entropy ~ pmin(1:k_max - psi, 0))), c(2, k_max))
accidents$feature_score <- scores[, round(bend$minimum)]

sigma <- sqrt(sd(places$x) * sd(places$y)) * npoints(pattern)^(-1 / 6)
intensity <- densityQuick.lpp(pattern, sigma, eps = 25)
accidents$intensity <- intensity[pattern, drop = FALSE]
middles <- st_coordinates(st_line_sample(roads, sample = 0.5))
roads$intensity <- intensity[lpp(as.data.frame(middles[, 1:2]), network), drop = FALSE]

st_write(accidents, paths[3], "accidents", quiet = TRUE)
st_write(roads, paths[3], "roads", quiet = TRUE)

library_sources += files('carriageways.c', 'footprint.c', 'islands.c', 'junctions.c', 'middle.c', 'sites.c')

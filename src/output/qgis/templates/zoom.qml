{{! Shrinks symbols from full size in a street to a third in a large city. }}coalesce(scale_linear(log10({{>scale.qml}}), 3.6, 5.3, 1, 0.33), 0.6)

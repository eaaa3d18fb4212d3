(@atlas_layerid = @layer_id AND @atlas_featureid = $id)

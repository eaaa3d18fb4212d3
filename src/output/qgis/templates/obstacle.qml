{{! No label of its own, but street names keep clear of it. }}
<labeling type="simple"><settings><text-style/><text-format/><placement/><rendering drawLabels="0" obstacle="1" obstacleFactor="1"/></settings></labeling>

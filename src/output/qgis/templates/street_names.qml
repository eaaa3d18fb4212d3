<labeling type="simple">
  <settings>
    <text-style fieldName="name" fontWeight="50" fontSize="8" fontSizeUnit="Point" textColor="45,52,60,255" textOpacity="1">
      {{>halo.qml}}
    </text-style>
    <text-format/>
    <placement placement="2" placementFlags="10" dist="3.2" distUnits="MM" repeatDistance="160" repeatDistanceUnits="MM" priority="2" layerType="LineGeometry"/>
    <rendering drawLabels="1" scaleVisibility="1" scaleMin="1" scaleMax="7500" mergeLines="1" obstacle="0"/>
  </settings>
</labeling>

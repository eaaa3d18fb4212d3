<renderer-v2 type="graduatedSymbol" attr="{{id}}" graduatedMethod="GraduatedColor" symbollevels="1">
  <ranges>
    {{#grades}}<range lower="{{lower}}" upper="{{upper}}" symbol="{{level}}" label="{{range}} {{#weighted_grades}}weighted {{/weighted_grades}}accidents per km" render="true"/>
    {{/grades}}
  </ranges>
  <symbols>
    {{#grades}}<symbol name="{{level}}" type="line">{{>stroke.qml}}</symbol>
    {{/grades}}
  </symbols>
</renderer-v2>
<labeling type="simple">
  <settings>
    <text-style fieldName="name" fontFamily="Sans Serif" fontSize="8" fontSizeUnit="Point" textColor="45,52,60,255" textOpacity="1">
      <text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.85"/>
    </text-style>
    <text-format/>
    <placement placement="2" placementFlags="10" dist="1.6" distUnits="MM" repeatDistance="160" repeatDistanceUnits="MM" priority="2" layerType="LineGeometry"/>
    <rendering drawLabels="1" scaleVisibility="1" scaleMin="1" scaleMax="7500" mergeLines="1" obstacle="0"/>
  </settings>
</labeling>
{{>aliases.qml}}

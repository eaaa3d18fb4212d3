{{! Solid from afar; in a street, a wide wash that lets the accidents show through. }}
<symbol name="{{level}}" type="line">
  <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
    <Option name="alpha" type="Map">{{>expression.qml}}
      <Option name="expression" type="QString" value="coalesce(scale_linear(log10(@map_scale), 3.6, 4.5, 35, 100), 100)"/>
    </Option>
  </Option></Option></data_defined_properties>
  {{>stroke.qml}}
</symbol>

<layer class="SimpleLine" enabled="1" pass="{{level}}">
  <Option type="Map">
    <Option name="line_color" type="QString" value="{{colour}}"/>
    <Option name="line_width" type="QString" value="{{width}}"/>
    <Option name="capstyle" type="QString" value="round"/>
    <Option name="joinstyle" type="QString" value="round"/>
  </Option>
  <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
    <Option name="outlineWidth" type="Map">{{>expression.qml}}
      <Option name="expression" type="QString" value="{{width}} * {{>zoom.qml}}{{#recedes}} ^ 1.7{{/recedes}}"/>
    </Option>
  </Option></Option></data_defined_properties>
</layer>

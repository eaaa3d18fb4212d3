<symbol name="{{number}}" type="marker">
  <layer class="SimpleMarker" enabled="1" pass="{{level}}">
    <Option type="Map">
      <Option name="name" type="QString" value="{{shape}}"/>
      <Option name="color" type="QString" value="{{colour}}"/>
      <Option name="outline_color" type="QString" value="{{outline}}"/>
      <Option name="outline_width" type="QString" value="0.2"/>
      <Option name="size" type="QString" value="{{size}}"/>
    </Option>
    <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
      <Option name="size" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="{{size}} * max({{least_zoom}}, {{>zoom.qml}})"/>
      </Option>
      <Option name="outlineWidth" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="0.25 * max({{least_zoom}}, {{>zoom.qml}}) ^ 1.5"/>
      </Option>
    </Option></Option></data_defined_properties>
  </layer>
</symbol>

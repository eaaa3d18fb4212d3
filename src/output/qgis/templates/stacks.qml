{{! Points that would cover each other become one disc, which grows with their number and shows it. }}
<renderer-v2 type="pointCluster" tolerance="4.5" toleranceUnit="MM">
  {{>points.qml}}
  <symbol name="centerSymbol" type="marker">
    <layer class="SimpleMarker" enabled="1">
      <Option type="Map">
        <Option name="name" type="QString" value="circle"/>
        <Option name="color" type="QString" value="#3b4652"/>
        <Option name="outline_color" type="QString" value="#ffffff"/>
        <Option name="outline_width" type="QString" value="0.25"/>
        <Option name="size" type="QString" value="4"/>
      </Option>
      <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
        <Option name="size" type="Map">{{>expression.qml}}
          <Option name="expression" type="QString" value="2.8 + 1.9 * log10(@cluster_size)"/>
        </Option>
      </Option></Option></data_defined_properties>
    </layer>
    <layer class="FontMarker" enabled="1">
      <Option type="Map">
        {{! Without a name, QGIS may take a font of symbols. }}
        <Option name="font" type="QString" value="{{font}}"/>
        <Option name="chr" type="QString" value="2"/>
        <Option name="color" type="QString" value="#ffffff"/>
        <Option name="size" type="QString" value="2.6"/>
        <Option name="offset" type="QString" value="0,-0.3"/>
      </Option>
      <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
        <Option name="char" type="Map">{{>expression.qml}}
          <Option name="expression" type="QString" value="@cluster_size"/>
        </Option>
      </Option></Option></data_defined_properties>
    </layer>
  </symbol>
</renderer-v2>
{{>obstacle.qml}}

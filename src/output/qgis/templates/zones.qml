<renderer-v2 type="singleSymbol">
  <symbols>
    <symbol name="0" type="fill">
      <layer class="SimpleFill" enabled="1">
        <Option type="Map">
          <Option name="style" type="QString" value="no"/>
          <Option name="outline_color" type="QString" value="#7d7468"/>
          <Option name="outline_width" type="QString" value="0.3"/>
          <Option name="joinstyle" type="QString" value="round"/>
        </Option>
      </layer>
    </symbol>
  </symbols>
</renderer-v2>
<labeling type="simple">
  <settings>
    <text-style {{#merged}}fieldName="if(&quot;zone&quot; = '(all)' OR {{>scale.qml}} > 400000, &quot;region&quot;, &quot;zone&quot;)" isExpression="1"{{/merged}}{{^merged}}fieldName="zone"{{/merged}} allowHtml="0" fontWeight="75" fontSize="8.5" fontSizeUnit="Point" textColor="74,66,56,255" textOpacity="1">
      {{>halo.qml}}
    </text-style>
    <text-format autoWrapLength="16" useMaxLineLengthForAutoWrap="1" multilineAlign="1"/>
    <placement placement="4" priority="4" layerType="PolygonGeometry"/>
    <rendering drawLabels="1" minFeatureSize="{{#merged}}0{{/merged}}{{^merged}}14{{/merged}}" obstacle="0"/>
    <dd_properties><Option type="Map"><Option name="properties" type="Map">
      <Option name="Show" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="&quot;zone&quot; NOT IN ('(outside)'{{^merged}}, '(all)'{{/merged}})"/>
      </Option>
    </Option></Option></dd_properties>
  </settings>
</labeling>

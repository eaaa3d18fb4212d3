{{>lines.qml}}
<labeling type="simple">
  <settings calloutType="simple">
    <text-style fieldName="concat(' ', &quot;rank&quot;, ' ')" isExpression="1" fontWeight="75" fontSize="9" fontSizeUnit="Point" textColor="255,255,255,255" textOpacity="1">
      <background shapeDraw="1" shapeType="0" shapeSizeType="0" shapeSizeX="0.1" shapeSizeY="0.1" shapeRadiiX="0.6" shapeRadiiY="0.6" shapeRadiiUnit="MM" shapeSizeUnit="MM" shapeOpacity="1" shapeFillColor="138,12,60,255" shapeBorderColor="255,255,255,255" shapeBorderWidth="0.3" shapeBorderWidthUnit="MM"/>
    </text-style>
    <text-format/>
    <placement {{>beside.qml}}/>
    <rendering drawLabels="1" obstacle="1" obstacleFactor="0.6" zIndex="10"/>
    <dd_properties><Option type="Map"><Option name="properties" type="Map">
      {{! The wider the view, the fewer ranks are labelled; the first ten always are. }}
      <Option name="Show" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="&quot;rank&quot; &lt;= max(10, {{hotspot_count}} * (4000 / {{>scale.qml}}) ^ 1.5)"/>
      </Option>
      <Option name="AlwaysShow" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="&quot;rank&quot; &lt;= 10 OR {{>on_page.qml}}"/>
      </Option>
      <Option name="Priority" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="max(6, 10 - log10(&quot;rank&quot;) * 1.5)"/>
      </Option>
      <Option name="Size" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="if(&quot;rank&quot; &lt;= 10, 9, 7)"/>
      </Option>
      <Option name="Color" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="if(&quot;rank&quot; &lt;= 10, '#ffffff', '#8a0c3c')"/>
      </Option>
      <Option name="ShapeFillColor" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="if(&quot;rank&quot; &lt;= 10, '#8a0c3c', '#ffffff')"/>
      </Option>
      <Option name="ShapeBorderColor" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="if(&quot;rank&quot; &lt;= 10, '#ffffff', '#8a0c3c')"/>
      </Option>
    </Option></Option></dd_properties>
    <callout type="simple"><Option type="Map">
      <Option name="enabled" type="QString" value="1"/>
      <Option name="lineSymbol" type="QString" value="&lt;symbol type='line'>&lt;layer class='SimpleLine' enabled='1'>&lt;Option type='Map'>&lt;Option name='line_color' type='QString' value='#8a0c3c'/>&lt;Option name='line_width' type='QString' value='0.3'/>&lt;/Option>&lt;/layer>&lt;/symbol>"/>
    </Option></callout>
  </settings>
</labeling>

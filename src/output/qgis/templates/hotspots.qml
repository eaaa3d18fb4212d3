{{>lines.qml}}
<labeling type="simple">
  <settings calloutType="simple">
    <text-style fieldName="rank" fontFamily="Sans Serif" fontWeight="75" fontSize="9" fontSizeUnit="Point" textColor="255,255,255,255" textOpacity="1">
      <background shapeDraw="1" shapeType="3" shapeSizeType="0" shapeSizeX="0.5" shapeSizeY="0.5" shapeSizeUnit="MM" shapeOpacity="1" shapeFillColor="138,12,60,255" shapeBorderColor="255,255,255,255" shapeBorderWidth="0.3" shapeBorderWidthUnit="MM"/>
    </text-style>
    <text-format/>
    <placement placement="6" offsetType="0" dist="3.5" distUnits="MM" priority="10" predefinedPositionOrder="TR,TL,BR,BL,R,L,T,B" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry" geometryGenerator="closest_point($geometry, centroid($geometry))" layerType="LineGeometry"/>
    <rendering drawLabels="1" obstacle="0" zIndex="10"/>
    <dd_properties><Option type="Map"><Option name="properties" type="Map">
      {{! The wider the view, the fewer ranks are labelled; the first ten always are. }}
      <Option name="Show" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="&quot;rank&quot; &lt;= max(10, {{hotspot_count}} * (10000 / {{>scale.qml}}) ^ 2)"/>
      </Option>
      <Option name="AlwaysShow" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="&quot;rank&quot; &lt;= 10"/>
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
<previewExpression>concat("rank", '. ', "name")</previewExpression>

{{>lines.qml}}
<labeling type="simple">
  <settings>
    {{! The street alone, and only while the roads show no names. }}
    <text-style fieldName="if(strpos(&quot;name&quot;, {{quoted_unnamed}}) = 1, NULL, regexp_replace(&quot;name&quot;, ', .*', ''))" isExpression="1" fontWeight="50" fontSize="8" fontSizeUnit="Point" textColor="122,58,0,255" textOpacity="1">
      {{>halo.qml}}
    </text-style>
    <text-format/>
    <placement placement="2" placementFlags="10" dist="2" distUnits="MM" overrunDistance="8" overrunDistanceUnit="MM" priority="5" layerType="LineGeometry"/>
    <rendering drawLabels="1" scaleVisibility="1" scaleMin="7501" scaleMax="100000" mergeLines="1" obstacle="0"/>
    <dd_properties><Option type="Map"><Option name="properties" type="Map">
      <Option name="Show" type="Map">{{>expression.qml}}
        <Option name="expression" type="QString" value="&quot;rank&quot; &lt;= 10 OR {{>scale.qml}} &lt; 30000"/>
      </Option>
    </Option></Option></dd_properties>
  </settings>
</labeling>

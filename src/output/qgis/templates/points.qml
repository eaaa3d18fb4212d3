<renderer-v2 type="RuleRenderer" symbollevels="1">
  <rules key="{{id}}">
    {{! Without a CRS a layer's own limit of scale does not work. }}
    {{#symbols}}<rule key="marker{{number}}" symbol="{{number}}" label="{{label}}" filter="{{filter}}{{#widest}}{{^crs_wkt}} AND {{>scale.qml}} &lt; {{widest}}{{/crs_wkt}}{{/widest}}"/>
    {{/symbols}}
  </rules>
  <symbols>{{#symbols}}{{>marker.qml}}{{/symbols}}</symbols>
</renderer-v2>

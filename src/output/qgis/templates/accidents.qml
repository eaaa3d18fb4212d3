<renderer-v2 type="RuleRenderer" symbollevels="1">
  <rules key="accidents">
    {{#classes}}<rule key="class{{number}}" symbol="{{number}}" label="{{label}}" filter="{{filter}}"/>
    {{/classes}}
    {{#set_aside}}<rule key="{{status}}" symbol="{{number}}" label="Set aside: {{reason}}" filter="&quot;status&quot; = '{{status}}'"/>
    {{/set_aside}}
  </rules>
  <symbols>{{#classes}}{{>marker.qml}}{{/classes}}{{#set_aside}}{{>marker.qml}}{{/set_aside}}</symbols>
</renderer-v2>
{{>aliases.qml}}

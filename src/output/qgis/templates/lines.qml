<renderer-v2 type="RuleRenderer" symbollevels="1">
  <rules key="{{layer}}">
    {{#bands}}<rule key="band{{level}}" symbol="{{level}}" label="{{label}}" filter="{{filter}}"/>
    {{/bands}}
  </rules>
  <symbols>
    {{#bands}}<symbol name="{{level}}" type="line">{{>stroke.qml}}</symbol>
    {{/bands}}
  </symbols>
</renderer-v2>
<layerOpacity>0.65</layerOpacity>
{{>aliases.qml}}

<renderer-v2 type="RuleRenderer" symbollevels="1">
  <rules key="{{layer}}">
    {{#symbols}}<rule key="band{{level}}" symbol="{{level}}" label="{{label}}" filter="{{filter}}"/>
    {{/symbols}}
  </rules>
  <symbols>
    {{#symbols}}<symbol name="{{level}}" type="line">{{#glows}}{{>atlas_glow.qml}}{{/glows}}{{>stroke.qml}}</symbol>
    {{/symbols}}
  </symbols>
</renderer-v2>
<layerOpacity>{{opacity}}</layerOpacity>

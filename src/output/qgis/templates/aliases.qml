<aliases>
  {{#aliases}}<alias field="{{field}}" name="{{alias}}"/>
  {{/aliases}}
</aliases>

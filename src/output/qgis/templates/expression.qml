<Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>

risk_fixtures = files('../excess/fixtures.c')
unit_tests += {
  'risk_layout': files('test_layout.c') + risk_fixtures,
  'risk_estimates': files('test_estimates.c') + risk_fixtures,
}

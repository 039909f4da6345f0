# mockover cert --client ada --ou Operations
# mockover examples/mutual-tls.yaml
# curl --cacert "$(mockover cert --path)" --cert ada.pem --key ada-key.pem https://localhost:3443/admin
# curl --cacert "$(mockover cert --path)" https://localhost:3443/admin
tls:
  client-auth: verify-if-given
mappings:
  - from: https://localhost:3443
    mocks:
      - path: /admin
        client-cert: { ou: Operations }
        response: { json: { hello: "{{clientCert.cn}}" } }
      - path: /admin
        response: { code: 403, json: { error: Operations only } }

# An MQTT broker with three simulated sensors, which answers their commands.
#
#   npx mockover examples/mqtt.yaml
#   npx mqtt sub -h localhost -t '#' -v
#   npx mqtt pub -h localhost -t commands/sensor-2 -m '{"action": "reboot"}'

mappings:
  - from: mqtt://localhost:1883
    mqtt:
      publish:
        - topic: sensors/{{device}}/temperature
          devices: { count: 3, id: "sensor-{n}" }
          retain: true
          interval: 5s
          repeat: true
          messages:
            - json: { celsius: "{{randomInt 18 25}}" }

    mocks:
      - id: reboot
        topic: commands/{id}
        body: { fields: { action: reboot } }
        response:
          mqtt:
            forward: audit/commands
            reply:
              - { topic: "status/{{pathParam 'id'}}", raw: rebooting }
              - { topic: "status/{{pathParam 'id'}}", raw: online, delay: 2s, retain: true }

      # A plain body is a reply on commands/<id>/response.
      - id: unknown-command
        topic: commands/+
        response:
          json: { error: unknown action }

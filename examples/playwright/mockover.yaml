mappings:
  - from: http://localhost:0
    # The page comes from a folder here. With "to", it could come from your dev server.
    statics: [{ path: /, dir: site, index: index.html }]
    resources:
      - path: /api/tasks
        data: [{ id: 1, title: Water the plants }]

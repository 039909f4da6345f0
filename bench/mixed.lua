-- The load of the memory benchmark. endurance.js has the mocks.
local paths = {
  "/api/r9/%d", "/users/%d?tab=orders", "/counted", "/patched/%d", "/slow/%d", "/real/%d", "/orders",
}
local count = math.floor(os.time() % 1000) * 1000000

function request()
  count = count + 1
  local path = string.format(paths[count % #paths + 1], count)
  if path ~= "/orders" then return wrk.format("GET", path) end
  local headers = { ["Content-Type"] = "application/json" }
  return wrk.format("POST", path, headers, string.format('{"size":%d}', count))
end

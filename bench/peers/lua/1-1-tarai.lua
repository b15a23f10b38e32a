-- Takeuchi's function.

local function tarai(x, y, z)
  if x > y then
    return tarai(tarai(x - 1, y, z), tarai(y - 1, z, x), tarai(z - 1, x, y))
  end
  return y
end

local rounds = 120
for _ = 1, rounds do
  assert(tarai(10, 5, 0) == 10)
end

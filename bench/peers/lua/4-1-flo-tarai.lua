-- Takeuchi's function in steps of a quarter.

local function flo_tarai(x, y, z)
  if x > y then
    return flo_tarai(flo_tarai(x - 0.25, y, z),
                     flo_tarai(y - 0.25, z, x),
                     flo_tarai(z - 0.25, x, y))
  end
  return y
end

local rounds = 1100
for _ = 1, rounds do
  assert(flo_tarai(3.5, 2.5, 1.5) == 3.5)
end

-- McCarthy's variant of Takeuchi's function.

local function tak(x, y, z)
  if y < x then
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
  end
  return z
end

local rounds = 700
for _ = 1, rounds do
  assert(tak(18, 12, 6) == 7)
end

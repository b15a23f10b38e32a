-- Naive reverse of a linked list of thirty elements. A cell is {item, rest}.

local function join(front, back)
  if not front then
    return back
  end
  return {front[1], join(front[2], back)}
end

local function naive_reverse(items)
  if not items then
    return false
  end
  return join(naive_reverse(items[2]), {items[1], false})
end

local ascending = false
for n = 30, 1, -1 do
  ascending = {n, ascending}
end

local rounds = 40000
local answer
for _ = 1, rounds do
  answer = naive_reverse(ascending)
end
for n = 30, 1, -1 do
  assert(answer[1] == n)
  answer = answer[2]
end
assert(not answer)

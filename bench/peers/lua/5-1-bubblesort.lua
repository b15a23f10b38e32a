-- Bubble sort of fifty numbers. Each pass ends at the last exchange of the one before.

local function bubble(numbers, last)
  local exchanged = 1
  for j = 1, last - 1 do
    local left, right = numbers[j], numbers[j + 1]
    if left > right then
      numbers[j], numbers[j + 1] = right, left
      exchanged = j
    end
  end
  return exchanged
end

local function bubblesort(items)
  local numbers = {unpack(items)}
  local last = #numbers
  while last > 1 do
    last = bubble(numbers, last)
  end
  return numbers
end

local shuffled = {
  31, 7, 44, 18, 2, 39, 26, 50, 13, 35, 9, 22, 47, 4, 29, 41, 16, 33, 1, 24, 48, 11, 37, 20, 6,
  43, 28, 15, 46, 3, 34, 21, 40, 10, 27, 49, 14, 32, 5, 23, 45, 17, 38, 8, 30, 42, 12, 25, 36, 19,
}

local rounds = 11000
local answer
for _ = 1, rounds do
  answer = bubblesort(shuffled)
end
for j = 1, 50 do
  assert(answer[j] == j)
end

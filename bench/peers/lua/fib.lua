-- The doubly recursive Fibonacci function.

local function fib(n)
  if n < 2 then
    return n
  end
  return fib(n - 1) + fib(n - 2)
end

local rounds = 170
for _ = 1, rounds do
  assert(fib(25) == 75025)
end

%% The first three programs of programs.l, as an Erlang user would write them.
-module(programs).
-export([main/1]).

main([Name, Size]) ->
    run(Name, list_to_integer(Size)),
    halt().

run("spawn", Count) ->
    spawn_many(Count),
    Self = self(),
    spawn(fun() -> Self ! last end),
    receive last -> ok end;
run("round-trip", Count) ->
    ask(spawn(fun echo/0), Count);
run("ring", Size) ->
    Token = lap(build(self(), Size), 0, 10),
    Token = 10 * Size.

spawn_many(0) -> ok;
spawn_many(Count) ->
    spawn(fun() -> Count end),
    spawn_many(Count - 1).

echo() ->
    receive {From, Number} -> From ! Number + 1 end,
    echo().

ask(_, 0) -> ok;
ask(Echo, Count) ->
    Echo ! {self(), Count},
    receive Answer -> Answer = Count + 1 end,
    ask(Echo, Count - 1).

relay(Next) ->
    receive Token -> Next ! Token + 1 end,
    relay(Next).

build(First, 0) -> First;
build(First, Size) -> build(spawn(fun() -> relay(First) end), Size - 1).

lap(_, Token, 0) -> Token;
lap(First, Token, Laps) ->
    First ! Token,
    receive Back -> lap(First, Back, Laps - 1) end.

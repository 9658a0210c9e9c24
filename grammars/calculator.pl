% Arithmetic, worked out by {} goals. The rules are left-recursive, so that 9 - 4 - 2 is 3, and need tabling.
initial(sum(_)).

sum(Value) --> sum(A), [+], product(B), { Value is A + B }.
sum(Value) --> sum(A), [-], product(B), { Value is A - B }.
sum(Value) --> product(Value).

product(Value) --> product(A), [*], factor(B), { Value is A * B }.
product(Value) --> factor(Value).

factor(Value) --> [Value], { number(Value) }.
factor(Value) --> ['('], sum(Value), [')'].

use insta::assert_snapshot;

use crate::shell::transcript;

#[test]
fn questions() {
    assert_snapshot!(transcript(
        r#"
        mata empty -e 'a\bb'
        mata empty even.mata
        mata empty --json less.mata
        mata universal -e '(?s).*'
        mata universal -e '.+'
        mata subset fours.mata even.mata
        mata subset -e '[01]*0' fours.mata
        mata subset fours.mata -e '[01]*0'
        mata equiv --json -e 'a{1,2}' -e 'a+'
        mata equiv -i -e k -e '(?-i)[kK]'
        mata equiv -i --bytes -e k -e '(?-i)[kK]'
        mata overlap -e 'a.*' -e '.*z' -e '.{3}'
        mata overlap --json -e a -e b
        mata overlap --search --bytes -e '^\x1b\[' -e '\xff"$'
        mata accepts -e 'a*' ''
        mata accepts -e -a -- -a
        mata accepts --search -e b abc
        mata accepts --escapes -e '\x00é' '\x00\u{e9}'
        mata accepts --bytes -e '\xff' "$(printf '\377')"
        mata accepts even.mata '1 1'
        mata accepts --json less.mata '00 01'
        mata accepts --symbols code-points even.mata --escapes '\x01\x00'
        mata run compare.emp even.mata fours.mata
        mata run --eager --json - even.mata fours.mata < compare.emp
        "#
    ));
}

#[test]
fn constructions() {
    assert_snapshot!(transcript(
        r"
        mata convert less.mata
        mata convert -e '[a-c]+|\n' --to dot
        mata convert even.mata fours.mata --to regex
        mata determinize -e '[xy]*x[xy]{4}' | mata info --json -
        mata minimize fours.mata
        mata union even.mata even.mata | mata reduce - | mata info -
        mata union even.mata even.mata | mata reduce --method residual --backward - | mata equiv - even.mata
        printf '@NFA\n%%Initial p\n%%Final p\np a q\n' | mata trim -
        mata reverse -e 'ab+' --to regex
        mata complement --bytes -e '(?s)..+' | mata count -
        mata complement less.mata | mata overlap - less.mata
        mata intersect -e 'a.*' -e '.*z' -e '[a-z]{3}' --to regex
        mata concat -e '<' even.mata -e '>' --to regex
        mata difference even.mata fours.mata --to regex
        "
    ));
}

#[test]
fn minimizing_what_blows_up() {
    assert_snapshot!(transcript(
        r"
        mata minimize -e '[xy]*x[xy]{40}[xy]*' --to regex
        mata minimize -e '[xy]*x[xy]{40}[xy]*' --method on-the-fly --threads 1 | mata info --json -
        mata minimize -e '[xy]*x[xy]{40}[xy]*' --method subsets --max-states 1000
        mata complement --small --threads 3 -e '[xy]*x[xy]{40}' | mata info --json -
        mata complement --small --method backward less.mata | mata overlap - less.mata
        mata complement --method backward less.mata
        mata minimize --method fast less.mata
        mata minimize --threads 0 less.mata
        "
    ));
}

#[test]
fn words() {
    assert_snapshot!(transcript(
        r"
        mata words -e '[\n\\a]?'
        mata words -e '(a|bc)*' --min-length 2 -n 3 --json
        mata words less.mata --length 1
        mata count -e '[a-z]{0,8}'
        mata count -e 'a*'
        mata count -e 'a*' --min-length 5 --json
        mata count -e '[ab]{0,3}' --min-length 2
        mata count -e '[01]*' --length 100 --json
        mata count less.mata --length 4
        mata sample -e '[a-c]{2}' -n 500 --seed 1 | sort -u | tr '\n' ' '
        mata sample -e '(ab)*' --length 4 -n 2
        mata sample -e 'a+' -n 50 --seed 2 > one; mata sample -e 'a+' -n 50 --seed 2 2>/dev/null | cmp - one
        mata sample -e a --length 2
        "
    ));
}

#[test]
fn errors_and_warnings() {
    assert_snapshot!(transcript(
        r"
        mata subset -e a -e 'a(?=b)'
        mata empty 'a*'
        mata empty
        mata subset even.mata
        cat even.mata fours.mata | mata empty -
        mata overlap -e a
        mata subset - - < even.mata
        mata subset less.mata -e a
        mata accepts even.mata
        mata accepts less.mata 0
        mata accepts --escapes -e a '\q'
        mata run compare.emp even.mata
        mata count -e a --min-length 2 --max-length 1
        mata empty -e a --max-memory lots
        mata trim -e a -o no/such/folder
        printf '@NFA\np a\n' | mata info -
        printf '@NFA\n%%Author me\n' | mata empty - > /dev/null
        "
    ));
}

#[test]
fn formats() {
    insta::assert_snapshot!(transcript(
        r"
        mata convert even.mata --to jflap -o even.jff && mata equiv even.jff even.mata
        mata minimize even.jff --to ba
        mata minimize even.jff -o even.ba
        printf '@NFA\n%%States p q\n%%Initial p\n%%Final q\np () q\nq a q' | mata convert - --to timbuk
        mata convert -e 'a[bc]' --to explicit
        mata convert -e 'a[bc]' --to att | mata convert - --to regex
        mata convert -e '.' --to explicit --max-memory 1M
        printf 'p\n' | mata info -
        printf 'p\n' | mata words --from ba -
        printf '0 1 a b\n1\n' | mata convert -
        printf '0 1 a b\n1\n' | mata convert - --to jflap
        printf 'go,p->q\n' | mata convert - --to jflap | mata words -
        mata convert -e '0[^a]' --to foma
        mata convert -e '0[^a]' --to foma | mata accepts - 0z
        printf '0\t1\t0\t0\n1\n' | mata words -
        printf '0\t1\t0\t0\n1\n' | mata words --from foma -
        printf 'digraph { init -> p; p -> q [label=\042a-b\042]; q [peripheries=2] }' > range.dot
        mata words range.dot
        mata words range.dot --dot-labels ranges
        printf 'msd_2 msd_2\n0 0\n1 * -> 1\n1 1\n' | mata words -
        mata convert even.mata fours.mata --to ba
        mata convert even.mata fours.mata --to timbuk | mata subset -
        "
    ));
}

#[test]
fn transducers() {
    assert_snapshot!(transcript(
        r"
        mata transducer apply swap.att aab
        mata transducer apply swap.att aa
        mata transducer preimage swap.att -e 'b+a' --to regex
        mata transducer compose swap.att swap.att | mata transducer minimize - -o twice.mata
        mata transducer subset twice.mata swap.att
        mata transducer reduce twice.mata | mata transducer equiv --json - twice.mata
        mata transducer complement swap.att | mata transducer intersect - swap.att | mata info --json -
        printf '0 0 cat dog\n0 0 +Pl <eps>\n0\n' > pets.att; printf '0 0 dog ant\n0\n' > ants.att
        mata transducer compose pets.att ants.att | mata transducer apply - 'cat +Pl cat'
        printf '0 0 97 98\n0\n' | mata transducer apply - '97 97'
        printf '0 0 97 98\n0\n' | mata transducer apply - aa
        mata transducer subset ants.att pets.att
        mata transducer image pets.att -e cat
        mata transducer image swap.att
        mata transducer minimize even.mata
        mata transducer equiv swap.att
        mata transducer apply swap.att ''
        mata transducer reduce missing 2>&1 | cut -d: -f1,2
        mata transducer reduce swap.att --to regex 2>&1 | head -2
        mata transducer reduce swap.att --search 2>&1 | head -1
        mata transducer reduce swap.att --from att --max-file-states 1
        mata transducer compose swap.att swap.att --max-states 3
        printf '0 0 a a\n0\n' > copy.att; mata transducer apply copy.att aa
        mata transducer image copy.att -e 'a{2}' --to regex
        mata transducer equiv copy.att copy.att
        "
    ));
}

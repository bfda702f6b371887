// Brics' side of compare_libraries.py. It repeats the program for a second, so that it is compiled.

import dk.brics.automaton.*;
import java.io.*;
import java.util.*;

public class Brics {
    static final double WARM_UP_MS = 1000;

    static Automaton build(int[] numbers) {
        State[] states = new State[numbers[0]];
        Arrays.setAll(states, at -> new State());
        int finals = 4 + numbers[1], moves = finals + numbers[2];
        for (int at = finals; at < moves; at++) states[numbers[at]].setAccept(true);
        for (int at = moves; at < numbers.length; at += 3)
            states[numbers[at]].addTransition(new Transition((char) numbers[at + 1], states[numbers[at + 2]]));
        // It has one initial state, which takes over from the given ones.
        State start = new State();
        for (int at = 4; at < finals; at++) {
            if (states[numbers[at]].isAccept()) start.setAccept(true);
            states[numbers[at]].getTransitions().forEach(start::addTransition);
        }
        Automaton automaton = new Automaton();
        automaton.setInitialState(start);
        automaton.setDeterministic(false);
        automaton.restoreInvariant();
        return automaton;
    }

    static boolean run(List<String[]> program, Automaton[] values, Automaton everything) {
        boolean answer = false;
        for (String[] words : program) {
            int result = Integer.parseInt(words[2]);
            Automaton left = values[Integer.parseInt(words[3])], right = values[Integer.parseInt(words[4])];
            switch (words[0].replace("-in-place", "")) {
                case "intersection" -> values[result] = left.intersection(right);
                case "union" -> values[result] = left.union(right);
                case "concatenation" -> values[result] = left.concatenate(right);
                case "complement" -> values[result] = everything.minus(left);
                // Its results have no dead states.
                case "trim", "drop" -> {}
                case "emptiness" -> answer = left.getShortestExample(true) == null;
                case "inclusion" -> answer = left.subsetOf(right);
                default -> throw new IllegalArgumentException(words[0]);
            }
        }
        return answer;
    }

    static int[] numbers(String line) {
        return Arrays.stream(line.split(" ")).mapToInt(Integer::parseInt).toArray();
    }

    public static void main(String[] arguments) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        int[] counts = numbers(input.readLine());
        List<int[]> inputs = new ArrayList<>();
        while (inputs.size() < counts[0]) inputs.add(numbers(input.readLine()));
        List<String[]> program = input.lines().filter(it -> !it.isEmpty()).map(it -> it.split(" ")).toList();
        Automaton everything = BasicAutomata.makeCharRange((char) 0, (char) (counts[1] - 1)).repeat();
        everything.minimize();
        System.out.println();

        double best = Double.MAX_VALUE;
        boolean answer = false;
        for (long begin = System.nanoTime(); (System.nanoTime() - begin) / 1e6 < WARM_UP_MS; ) {
            // Operations determinize their operands in place, so each run gets its own.
            Automaton[] values = new Automaton[inputs.size() + program.size()];
            for (int at = 0; at < inputs.size(); at++) values[at] = build(inputs.get(at));
            long start = System.nanoTime();
            answer = run(program, values, everything);
            best = Math.min(best, (System.nanoTime() - start) / 1e6);
        }
        System.out.printf(Locale.ROOT, "answer=%b ops_ms=%f%n", answer, best);
    }
}

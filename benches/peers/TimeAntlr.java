import java.nio.file.*;
import java.util.*;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Times the lexer and the parser that ANTLR generates from grammars-v4's java/java.
 *
 * <pre>TimeAntlr ll|sll</pre>
 *
 * Each line of input names a folder with the files 0, 1, 2 and so on. The answer is {"seconds",
 * "verdicts"}, and reading and decoding the files is not timed. It builds no trees, and stops at a
 * file's first error. With "sll" it tries ANTLR's faster and weaker prediction first, and the
 * default one only where that fails.
 */
public class TimeAntlr {
    static final ANTLRErrorListener STOP = new BaseErrorListener() {
        @Override public void syntaxError(
                Recognizer<?, ?> by, Object symbol, int line, int column, String message, RecognitionException cause) {
            throw new ParseCancellationException(message);
        }
    };

    public static void main(String[] arguments) throws Exception {
        boolean sllFirst = arguments[0].equals("sll");
        for (Scanner input = new Scanner(System.in); input.hasNextLine(); ) {
            Path folder = Path.of(input.nextLine());
            List<CharStream> texts = new ArrayList<>();
            for (Path file; Files.exists(file = folder.resolve("" + texts.size())); ) {
                texts.add(CharStreams.fromPath(file));
            }
            List<Boolean> verdicts = new ArrayList<>();
            long began = System.nanoTime();
            for (CharStream text : texts) {
                verdicts.add(sllFirst && accepts(text, PredictionMode.SLL) || accepts(text, PredictionMode.LL));
            }
            double seconds = (System.nanoTime() - began) / 1e9;
            System.out.println("{\"seconds\": " + seconds + ", \"verdicts\": " + verdicts + "}");
        }
    }

    static boolean accepts(CharStream text, PredictionMode mode) {
        text.seek(0);
        JavaLexer lexer = new JavaLexer(text);
        lexer.removeErrorListeners();
        lexer.addErrorListener(STOP);
        JavaParser parser = new JavaParser(new CommonTokenStream(lexer));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.setBuildParseTree(false);
        parser.getInterpreter().setPredictionMode(mode);
        try {
            parser.compilationUnit();
            return true;
        } catch (ParseCancellationException rejection) {
            return false;
        }
    }
}

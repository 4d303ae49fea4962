package sigmaforge.hil.bench.link;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import sigmaforge.runtime.link.Address;
import sigmaforge.targets.host.files.Numbers;
import sigmaforge.targets.image.Image;

/** An image's {@code bin/filter}, running here, under an emulator if it is for another CPU. */
public final class DeviceProcess implements AutoCloseable {
    private static final String LISTENING = ", listening on ";
    private static final int MAX_LINES = 10;

    private final Process process;
    private final Thread onExit;
    private final Deque<String> lastLines = new ArrayDeque<>();
    private final CompletableFuture<Address> ready = new CompletableFuture<>();
    private final CompletableFuture<Long> readyNanoseconds;
    private final CompletableFuture<Void> silent = new CompletableFuture<>();

    /** Starts it, and does not wait. */
    public DeviceProcess(Image image, List<String> javaOptions, List<String> arguments) {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, image.launcher().toString());
        ProcessBuilder builder = new ProcessBuilder(command);
        // Options that are meant for the workstation's JVMs would change the device under test.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        builder.environment().putAll(image.environment());
        builder.environment()
                .merge("FILTER_JAVA_OPTIONS", String.join(" ", javaOptions), (set, more) -> set + " " + more);
        long start = System.nanoTime();
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new DeviceFailure("cannot start the device: " + e.getMessage());
        }
        readyNanoseconds = ready.thenApply(address -> System.nanoTime() - start);
        onExit = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(onExit);
        Thread listener = new Thread(this::listen, "device log");
        listener.setDaemon(true);
        listener.start();
    }

    /** Waits until it reports ready, and returns where it listens. */
    public Address awaitReady(Duration timeout) {
        await(CompletableFuture.anyOf(readyNanoseconds, silent), timeout);
        if (!ready.isDone()) {
            String what = silent.isDone()
                    ? "the device ended before it was ready"
                    : "the device was not ready within " + Numbers.seconds(timeout.toNanos()) + " s";
            throw new DeviceFailure(what + failureDetails());
        }
        return ready.join();
    }

    /** A connection over its standard streams. Closing that kills it. */
    public Connection streams() {
        Connection.Sink out = bytes -> {
            process.getOutputStream().write(bytes);
            process.getOutputStream().flush();
        };
        return new Connection(process.getInputStream()::read, out, this::close);
    }

    /** The process itself. */
    public Process process() {
        return process;
    }

    public Endpoint.Footprint footprint() {
        long resident;
        try {
            resident = Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("[^0-9]", "")))
                    .sum();
        } catch (IOException ended) {
            resident = 0;
        }
        return new Endpoint.Footprint(readyNanoseconds.getNow(0L), resident);
    }

    /** The last lines of its standard error. */
    public synchronized List<String> log() {
        return List.copyOf(lastLines);
    }

    String failureDetails() {
        await(CompletableFuture.allOf(silent, process.onExit()), Duration.ofMillis(300));
        return (process.isAlive() ? "" : "; it exited with status " + process.exitValue())
                + log().stream().map(line -> "\n  device: " + line).collect(Collectors.joining());
    }

    /** As {@code kill -9}. */
    @Override
    public void close() {
        process.toHandle().destroyForcibly();
        await(CompletableFuture.allOf(silent, process.onExit()), Duration.ofSeconds(5));
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The hook does the same.
        }
    }

    private void listen() {
        try (BufferedReader lines = process.errorReader(StandardCharsets.UTF_8)) {
            lines.lines().forEach(this::onLine);
        } catch (IOException | UncheckedIOException killed) {
            // Its last lines are all that there will be.
        } finally {
            silent.complete(null);
        }
    }

    private synchronized void onLine(String line) {
        lastLines.add(line);
        if (lastLines.size() > MAX_LINES) {
            lastLines.remove();
        }
        if (line.startsWith("ready: ") && line.contains(LISTENING)) {
            ready.complete(Address.parse(line.substring(line.indexOf(LISTENING) + LISTENING.length())));
        }
    }

    private static void await(CompletableFuture<?> event, Duration timeout) {
        try {
            event.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException notYet) {
            // The caller looks at what has happened by now.
        }
    }
}

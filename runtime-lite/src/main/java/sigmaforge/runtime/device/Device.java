package sigmaforge.runtime.device;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ServiceLoader;
import sigmaforge.runtime.Estimator;
import sigmaforge.runtime.link.Greeting;
import sigmaforge.runtime.link.Transport;

/** The main class of an image. Standard output may be the link, so all that it has to say goes to standard error. */
public final class Device {
    /** Set by {@code bin/filter} when it starts the JVM under an emulator. */
    private static final boolean EMULATED = Boolean.getBoolean("sigmaforge.emulated");

    private static final int FAILED = 1;
    private static final int BAD_USAGE = 2;

    private final Firmware firmware;
    private final Responder responder;
    private final PrintStream out;
    private final PrintStream log;

    Device(Estimator filter, Firmware firmware, PrintStream out, PrintStream log) {
        this.firmware = firmware;
        this.responder = new Responder(filter, firmware);
        this.out = out;
        this.log = log;
    }

    public static void main(String[] arguments) {
        File stored = new File(System.getProperty("java.home"), Firmware.PATH);
        Firmware firmware;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(stored)))) {
            firmware = Firmware.read(in);
        } catch (IOException e) {
            System.err.println("error: the self-test failed: cannot read " + stored + ": " + e);
            System.exit(FAILED);
            return;
        }
        Estimator filter = ServiceLoader.load(Estimator.class).iterator().next();
        System.exit(new Device(filter, firmware, System.out, System.err).run(arguments));
    }

    /** Returns the exit status. */
    int run(String... arguments) {
        try {
            DeviceOptions options = new DeviceOptions(arguments);
            if (options.help) {
                out.print(DeviceOptions.USAGE);
                return 0;
            }
            // The address is opened before the self-test, so that a bad one is reported at once.
            try (Transport transport = options.selfTest ? null : listen(options)) {
                SelfTest test = new SelfTest(responder, firmware);
                if (!test.run(options.warmUpNanoseconds())) {
                    log.println("error: " + test.failure());
                    return FAILED;
                }
                if (transport == null) {
                    report(test);
                } else {
                    serve(transport, options);
                }
                return 0;
            }
        } catch (IllegalArgumentException e) {
            log.println("error: " + e.getMessage());
            return BAD_USAGE;
        } catch (IOException e) {
            log.println("error: the link failed: " + e.getMessage());
            return FAILED;
        }
    }

    private void report(SelfTest test) {
        out.println(firmware.title() + " on " + System.getProperty("os.arch") + ", Java " + Runtime.version()
                + (EMULATED ? " (emulated: these times say nothing about a board)" : ""));
        out.println(test.report());
    }

    private void serve(Transport transport, DeviceOptions options) throws IOException {
        if (options.checkpoint.isPresent()) {
            keepCheckpoints(options.checkpoint.get(), options.checkpointNanoseconds);
        }
        Vitals vitals = responder.vitals();
        vitals.flags |= EMULATED ? Greeting.EMULATED : 0;
        vitals.flags |= System.getProperty("java.vm.info", "").contains("interpreted") ? Greeting.INTERPRETED : 0;
        // Start-up's garbage goes now, so that no collection falls in a step.
        System.gc();
        log.println("ready: " + firmware.title() + ", listening on " + transport.address());
        vitals.startMeter();
        transport.serve();
    }

    private Transport listen(DeviceOptions options) {
        try {
            return Transport.open(options.address, responder);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot listen on " + options.address + ": " + e.getMessage(), e);
        }
    }

    private void keepCheckpoints(Path path, long nanoseconds) {
        Checkpoints checkpoints;
        try {
            checkpoints = new Checkpoints(responder, path, log);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot keep checkpoints in " + path + ": " + e.getMessage(), e);
        }
        checkpoints.keepEvery(nanoseconds);
        Runtime.getRuntime().addShutdownHook(new Thread("last checkpoint") {
            @Override
            public void run() {
                checkpoints.write();
            }
        });
    }
}

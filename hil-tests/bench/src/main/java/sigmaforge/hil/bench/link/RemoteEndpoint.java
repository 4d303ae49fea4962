package sigmaforge.hil.bench.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.link.Address;

/** A device that is already running, or that will be within the timeout. */
public record RemoteEndpoint(Address address, Duration timeout) implements Endpoint {
    private static final long RETRY_NANOSECONDS = 100_000_000;
    private static final int LONGEST_DATAGRAM = 65_507;

    @Override
    public String name() {
        return address.toString();
    }

    @Override
    public Connection connect() {
        try {
            if (address instanceof Address.Tcp tcp) {
                return tcp(new InetSocketAddress(InetAddress.getByName(tcp.host()), tcp.port()));
            }
            if (address instanceof Address.Udp udp) {
                return udp(new InetSocketAddress(InetAddress.getByName(udp.host()), udp.port()));
            }
            if (address instanceof Address.Serial serial) {
                return serial(serial);
            }
            throw new BadInputException("standard streams reach only a device that the bench starts; use --image");
        } catch (UnknownHostException e) {
            throw new BadInputException("the host of " + address + " is unknown");
        } catch (IOException e) {
            throw new DeviceFailure("cannot connect to " + address + ": " + e.getMessage());
        }
    }

    private Connection tcp(InetSocketAddress device) throws IOException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (true) {
            Socket socket = new Socket();
            try {
                socket.setTcpNoDelay(true);
                socket.connect(device, (int) Math.max(1, timeout.toMillis()));
                return new Connection(socket.getInputStream()::read, socket.getOutputStream()::write, socket);
            } catch (IOException e) {
                socket.close();
                if (!(e instanceof ConnectException) || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                LockSupport.parkNanos(RETRY_NANOSECONDS);
            }
        }
    }

    /** The socket is not connected, since a board with two addresses may answer from the other. */
    private static Connection udp(InetSocketAddress device) throws IOException {
        DatagramSocket socket = device.getAddress().isLoopbackAddress()
                ? new DatagramSocket(0, device.getAddress())
                : new DatagramSocket();
        Connection.Source in = into -> {
            DatagramPacket packet = new DatagramPacket(into, into.length);
            socket.receive(packet);
            return packet.getPort() == device.getPort() ? packet.getLength() : 0;
        };
        Connection.Sink out = bytes -> {
            for (int sent = 0; sent < bytes.length; sent += LONGEST_DATAGRAM) {
                socket.send(new DatagramPacket(bytes, sent, Math.min(LONGEST_DATAGRAM, bytes.length - sent), device));
            }
        };
        return new Connection(in, out, socket);
    }

    private static Connection serial(Address.Serial line) throws IOException {
        Path device = Path.of(line.device());
        if (!Files.exists(device) || Files.isRegularFile(device) || Files.isDirectory(device)) {
            throw new BadInputException("there is no serial port " + device);
        }
        SerialPort port;
        try {
            port = SerialPort.getCommPort(device.toRealPath().toString());
        } catch (SerialPortInvalidPortException e) {
            throw new BadInputException(device + " is not a serial port");
        }
        port.setComPortParameters(line.baud(), 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 100, 0);
        if (!port.openPort()) {
            throw new IOException("error " + port.getLastErrorCode()
                    + "; is it a serial port that is free, and may you use it (on Debian, the group dialout)?");
        }
        return new Connection(
                port.getInputStreamWithSuppressedTimeoutExceptions()::read,
                port.getOutputStream()::write,
                port::closePort);
    }
}

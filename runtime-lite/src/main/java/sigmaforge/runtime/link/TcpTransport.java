package sigmaforge.runtime.link;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * The link over TCP, with a few peers at once. A further one takes the place of the one that has gone longest without a
 * reply, so that neither a pulled cable nor a stray connection locks the real peer out.
 */
final class TcpTransport implements Transport, Consumer<SelectionKey> {
    private static final int MAX_PEERS = 4;
    private static final long STALL_NANOSECONDS = 500_000_000;
    private static final long PAUSE_NANOSECONDS = 200_000;

    private final Selector selector = Selector.open();
    private final ServerSocketChannel server = ServerSocketChannel.open();
    private final ByteBuffer in = ByteBuffer.allocateDirect(1 << 14);
    private final ByteBuffer out = ByteBuffer.allocateDirect(1 << 14);
    private final List<Peer> peers = new ArrayList<>();
    private final InetSocketAddress local;
    private final Service service;
    private long replies;

    TcpTransport(InetSocketAddress local, Service service) throws IOException {
        this.local = local;
        this.service = service;
        server.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(local);
        server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    @Override
    public Address address() throws IOException {
        return new Address.Tcp(local.getHostString(), ((InetSocketAddress) server.getLocalAddress()).getPort());
    }

    @Override
    public void serve() throws IOException {
        try {
            while (selector.isOpen()) {
                selector.select(this);
            }
        } catch (ClosedSelectorException closed) {
            // Another thread ended the service.
        } finally {
            while (!peers.isEmpty()) {
                drop(peers.get(0));
            }
        }
    }

    @Override
    public void accept(SelectionKey ready) {
        if (ready.attachment() instanceof Peer peer) {
            try {
                peer.read();
            } catch (IOException gone) {
                drop(peer);
            }
        } else {
            try {
                admit(server.accept());
            } catch (IOException e) {
                System.err.println("could not accept a connection: " + e);
            }
        }
    }

    private void admit(SocketChannel channel) throws IOException {
        if (channel == null) {
            return;
        }
        if (peers.size() == MAX_PEERS) {
            Peer quietest = peers.get(0);
            for (Peer peer : peers) {
                quietest = peer.lastReply < quietest.lastReply ? peer : quietest;
            }
            drop(quietest);
        }
        Peer peer = new Peer(channel);
        peers.add(peer);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        channel.register(selector, SelectionKey.OP_READ, peer);
    }

    private void drop(Peer peer) {
        peers.remove(peer);
        try {
            peer.channel.close();
        } catch (IOException e) {
            System.err.println("could not close a connection: " + e);
        }
    }

    @Override
    public void close() throws IOException {
        try (server) {
            selector.close();
        }
    }

    private final class Peer extends Conversation {
        private final SocketChannel channel;
        private long lastReply;

        Peer(SocketChannel channel) {
            super(service);
            this.channel = channel;
        }

        void read() throws IOException {
            if (channel.read(in.clear()) < 0) {
                drop(this);
            }
            for (in.flip(); in.hasRemaining(); ) {
                receive(in.get());
            }
        }

        @Override
        void send(byte[] bytes, int length) throws IOException {
            lastReply = ++replies;
            for (int sent = 0; sent < length; sent += out.capacity()) {
                out.clear().put(bytes, sent, Math.min(length - sent, out.capacity()));
                channel.write(out.flip());
                for (long waited = 0; out.hasRemaining(); waited += PAUSE_NANOSECONDS) {
                    if (waited > STALL_NANOSECONDS) {
                        throw new IOException("the peer has stopped reading");
                    }
                    LockSupport.parkNanos(PAUSE_NANOSECONDS);
                    channel.write(out);
                }
            }
        }
    }
}

// The peer of the benchmark: a media server in SimGrid. Each stream is an actor that reads a block from every disk once a
// second, and sends it over one link. Disks and the link are shared pipes.
#include <simgrid/s4u.hpp>
#include <string>
#include <vector>

namespace s4u = simgrid::s4u;

int main(int argc, char* argv[]) {
  s4u::Engine engine(&argc, argv);
  const int streams = std::stoi(argv[1]), seconds = std::stoi(argv[2]), drives = std::stoi(argv[3]);
  const double blockBytes = std::stod(argv[4]) / 8;
  const double busyShare = 0.7, totalRate = streams * blockBytes / busyShare;

  auto* zone = s4u::create_full_zone("studio");
  auto* server = zone->create_host("server", 1e9);
  auto* viewers = zone->create_host("viewers", 1e9);
  std::vector<s4u::Disk*> disks;
  for (int drive = 0; drive < drives; drive++)
    disks.push_back(server->create_disk("drive" + std::to_string(drive), totalRate / drives, totalRate / drives)->seal());
  server->seal();
  viewers->seal();
  const auto* link = zone->create_link("link", 2 * totalRate)->set_latency(1e-4)->seal();
  zone->add_route(server->get_netpoint(), viewers->get_netpoint(), nullptr, nullptr, {s4u::LinkInRoute(link)}, true);
  zone->seal();

  for (int stream = 0; stream < streams; stream++)
    s4u::Actor::create("stream", server, [=, &disks] {
      for (int block = 0; block < seconds; block++) {
        s4u::this_actor::sleep_until(block + double(stream) / streams);
        std::vector<s4u::IoPtr> reads;
        for (auto* disk : disks) reads.push_back(disk->read_async(blockBytes / drives));
        for (auto& read : reads) read->wait();
        s4u::Comm::sendto(server, viewers, blockBytes);
      }
    });
  engine.run();
}

/* The VDR plugin `vfd`: its arguments, and the life of its libvfd. docs/vdr.md is its manual.
 *
 * These sources are under the MIT licence. The built plugin holds code from VDR's headers, so pass it on under the GPL.
 */
#include <getopt.h>

#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include <vdr/plugin.h>
#include <vfd.h>

#include "monitor.h"
#include "text.h"

namespace front_panel {

class Plugin : public cPlugin {
  public:
    const char *Version() override {
        return VFD_VERSION;
    }
    const char *Description() override {
        return "Shows VDR on a character VFD front panel";
    }
    const char *CommandLineHelp() override;
    bool ProcessArgs(int argc, char *argv[]) override;
    bool Start() override;
    void Stop() override;

  private:
    struct Setting {
        std::string key, value;
    };
    bool add_setting(const std::string &argument);
    bool create();

    std::vector<std::string> panels;
    std::vector<Setting> settings;
    std::string scene = "stb";
    std::string socket;

    std::unique_ptr<struct vfd, decltype(&vfd_destroy)> vfd{nullptr, vfd_destroy};
    std::unique_ptr<Monitor> monitor;
};

/* As in VDR itself, an error of the start also goes to the terminal. Only the start runs in VDR's main thread. */
static void write_log(void *, vfd_log_level level, const char *message) {
    std::istringstream lines(message);
    for (std::string line; std::getline(lines, line);) {
        if (level == VFD_LOG_INFO)
            isyslog("vfd: %s", line.c_str());
        else
            esyslog("vfd: %s", line.c_str());
    }
    if (level == VFD_LOG_ERROR && cThread::IsMainThread())
        fprintf(stderr, "vdr: vfd: %s\n", message);
}

static bool refuse(const std::string &reason) {
    write_log(nullptr, VFD_LOG_ERROR, (reason + "; see vdr --help -P vfd").c_str());
    return false;
}

const char *Plugin::CommandLineHelp() {
    return "  --panel=SPEC      a panel, as MODEL[:DEVICE][,option=value]...; give one or more\n"
           "                    for example 16-SD-13GINK:/dev/spidev0.0\n"
           "  --scene=SCENE     a Lua file, or the name of a stock scene (default: stb)\n"
           "  --socket=PATH     a control socket for vfdctl (default: none)\n"
           "  --set=KEY=VALUE   a setting of the scene, such as clock.hours=12; repeatable\n";
}

bool Plugin::add_setting(const std::string &argument) {
    const size_t equals = argument.find('=');
    if (equals == std::string::npos)
        return refuse("--set needs KEY=VALUE, not '" + argument + "'");
    settings.push_back({argument.substr(0, equals), argument.substr(equals + 1)});
    return true;
}

bool Plugin::ProcessArgs(int argc, char *argv[]) {
    enum { PANEL = 256, SCENE, SOCKET, SET };
    static const option options[] = {{"panel", required_argument, nullptr, PANEL},
                                     {"scene", required_argument, nullptr, SCENE},
                                     {"socket", required_argument, nullptr, SOCKET},
                                     {"set", required_argument, nullptr, SET},
                                     {}};
    /* With "+:", getopt keeps the words in their order, and prints nothing. */
    for (int word = 1; word < argc; word = optind) {
        switch (getopt_long(argc, argv, "+:", options, nullptr)) {
        case PANEL: panels.emplace_back(optarg); break;
        case SCENE: scene = optarg; break;
        case SOCKET: socket = optarg; break;
        case SET:
            if (!add_setting(to_utf8(optarg)))
                return false;
            break;
        case ':': return refuse(std::string(argv[word]) + " needs a value");
        default: return refuse(std::string("there is no option '") + argv[word] + "'");
        }
    }
    if (panels.empty())
        return refuse("give a panel, such as --panel=16-SD-13GINK:/dev/spidev0.0");
    return create();
}

/* This checks only the arguments, so a failure ends VDR, as a wrong argument of any plugin does. It must not wait until
 * Initialize(): by then VDR has threads, which can crash when it ends so early. */
bool Plugin::create() {
    std::vector<const char *> specs;
    specs.reserve(panels.size() + 1);
    for (const std::string &panel : panels)
        specs.push_back(panel.c_str());
    specs.push_back(nullptr);

    vfd_config config{};
    config.size = sizeof config;
    config.flags = VFD_WATCH;
    config.panels = specs.data();
    config.scene = scene.c_str();
    config.socket = socket.empty() ? nullptr : socket.c_str();
    config.log = write_log;
    struct vfd *created = nullptr;
    if (vfd_create(&config, &created) != VFD_OK)
        return false;
    vfd.reset(created);

    vfd_set_text(created, "power.state", "boot");
    for (const Setting &setting : settings) {
        const vfd_entry entry = {setting.key.c_str(), VFD_GUESS, setting.value.c_str(), 0};
        if (vfd_set(created, &entry, 1) != VFD_OK)
            return refuse("cannot set '" + setting.key + "'");
    }
    return true;
}

/* A scene or a socket can fail at a boot with nobody there. That must not cost a recording, so VDR runs on. */
bool Plugin::Start() {
    if (vfd_start(vfd.get()) == VFD_OK) {
        monitor = std::make_unique<Monitor>(vfd.get());
    } else {
        write_log(nullptr, VFD_LOG_ERROR, "VDR runs on without the panel");
        vfd.reset();
    }
    return true;
}

void Plugin::Stop() {
    monitor.reset();
    vfd.reset();
}

} // namespace front_panel

VDRPLUGINCREATOR(front_panel::Plugin)

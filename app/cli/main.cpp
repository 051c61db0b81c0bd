#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "app/cli/commands.h"
#include "core/solve/planner.h"

namespace {

using radiowing::cli::Arguments;
using radiowing::cli::Exit;
using Command = Exit (*)(const Arguments&);

/// The one file that includes CLI11, which is slow to compile.
class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", RADIOWING_VERSION);
        app_.require_subcommand(1);
        app_.footer("Exit status: 0 done, 1 no feasible plan, 2 bad input or usage.");
        addImport();
        addMap();
        addPlan();
        addInput(add("check", "Recompute a result's rates and each rule's margin", radiowing::cli::runCheck),
                 "RESULT.h5");
        CLI::App* exporter =
            add("export", "Write a result's trajectories (.csv), or a scenario as a Sionna scene (.xml)",
                radiowing::cli::runExport);
        addInput(exporter, "FILE");
        addOutput(exporter, "OUT.csv|OUT.xml");
        addOverrides(exporter);
        add("parameters", "List every parameter with its default, range and meaning",
            radiowing::cli::runParameters);
    }

    Exit run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? Exit::Done : Exit::BadInput;
        }
        return chosen_(arguments_);
    }

private:
    CLI::App* add(const std::string& name, const std::string& summary, Command command) {
        CLI::App* subcommand =
            app_.add_subcommand(name, summary)->callback([this, command] { chosen_ = command; });
        subcommand->add_flag("--json", arguments_.json, "Print the summary as JSON, for scripts");
        return subcommand;
    }

    void addInput(CLI::App* command, const std::string& name) {
        command->add_option(name, arguments_.input, "The file to read")->required();
    }

    void addOutput(CLI::App* command, const std::string& name) {
        command->add_option("-o,--output", arguments_.output, "The file to write")
            ->required()
            ->type_name(name);
    }

    void addOverrides(CLI::App* command) {
        command
            ->add_option("--set", arguments_.overrides,
                         "Change a parameter; repeatable. See the parameters command")
            ->type_name("KEY=VALUE")
            ->allow_extra_args(false);
    }

    void addSeed(CLI::App* command) {
        command->add_option("--seed", arguments_.seed, "The same seed gives the same answer")
            ->check(CLI::Range(std::int64_t{0}, INT64_MAX).description(""))
            ->capture_default_str();
    }

    void addTracing(CLI::App* command) {
        addOverrides(command);
        command->add_flag("--no-cache", arguments_.no_cache,
                          "Neither read nor write the cache of traced maps");
        command->add_option("--threads", arguments_.threads, "Most threads to use; 0 uses every core")
            ->check(CLI::Range(0, 4096).description(""));
    }

    void addImport() {
        CLI::App* command =
            add("import", "Make a scenario from an OpenStreetMap file", radiowing::cli::runImport);
        addInput(command, "FILE");
        addOutput(command, "SCENARIO.json");
        command->add_option("--fleet", arguments_.fleet, "Put UGVs on the roads and UAVs in free air")
            ->delimiter(',')
            ->expected(2)
            ->type_name("UAVS,UGVS");
        command
            ->add_option("--default-height", arguments_.default_height_m,
                         "Height of buildings that state none")
            ->type_name("METRES");
        addSeed(command);
        addOverrides(command);
    }

    void addMap() {
        CLI::App* command = add("map", "Trace the radio maps alone", radiowing::cli::runMap);
        addInput(command, "SCENARIO");
        addOutput(command, "MAP.h5");
        addTracing(command);
    }

    void addPlan() {
        CLI::App* command = add("plan", "Plan paths, schedule and power", radiowing::cli::runPlan);
        addInput(command, "SCENARIO");
        addOutput(command, "RESULT.h5");
        std::string choices = "The planner; the first is the default";
        for (const auto& algorithm : radiowing::algorithms())
            choices += fmt::format("\n{:12} {}", algorithm.name, algorithm.summary);
        command->add_option("--algorithm", arguments_.algorithm, choices);
        command->add_option("--radio-map", arguments_.radio_map, "Take the maps from a map or result file")
            ->type_name("FILE.h5");
        command
            ->add_option("--time-limit", arguments_.time_limit_s,
                         "Stop planning after this long and keep the best plan")
            ->type_name("SECONDS");
        addSeed(command);
        addTracing(command);
    }

    CLI::App app_{"Plans UAV flights that collect data from ground robots among buildings.", "radiowing-cli"};
    Arguments arguments_;
    Command chosen_ = nullptr;
};

}  // namespace

int main(int argc, char** argv) {
    try {
        return static_cast<int>(CommandLine().run(argc, argv));
    } catch (const std::bad_alloc&) {
        std::fputs("error: out of memory; use a larger radio.cell_m, a smaller area or fewer slots\n",
                   stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
    }
    return static_cast<int>(Exit::BadInput);
}

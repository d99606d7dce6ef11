import shutil
from xml.etree import ElementTree

from harness import BPM, BUNDLE, FOREBEAT, SystemTest, in_private_network, wait_for

# Takes OSC on its usual port, and reports each change of a DMX channel as OSC.
WORKSPACE = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Workspace>
<Workspace xmlns="http://www.qlcplus.org/Workspace" CurrentWindow="VirtualConsole">
 <Engine>
  <InputOutputMap>
   <Universe Name="Stage" ID="0">
    <Input Plugin="OSC" Line="0" Profile="Forebeat OSC"/>
    <Output Plugin="OSC" Line="0">
     <PluginParameters outputIP="127.0.0.1" outputPort="{port}"/>
    </Output>
   </Universe>
  </InputOutputMap>
  <Fixture>
   <Manufacturer>Generic</Manufacturer><Model>Generic</Model><Mode>8 Channel</Mode>
   <ID>0</ID><Name>Dimmers</Name><Universe>0</Universe><Address>0</Address><Channels>8</Channels>
  </Fixture>
  {scenes}
 </Engine>
 <VirtualConsole>
  <Frame Caption="">
   {buttons}
   <Slider Caption="Tempo" ID="9" WidgetStyle="Slider" InvertedAppearance="false">
    <Input Universe="0" Channel="{tempo}"/>
    <SliderMode ValueDisplayStyle="Exact" Monitor="false">Level</SliderMode>
    <Level LowLimit="0" HighLimit="255" Value="0"><Channel Fixture="0">7</Channel></Level>
   </Slider>
  </Frame>
 </VirtualConsole>
</Workspace>
"""
SCENE = """<Function ID="{0}" Type="Scene" Name="{0}">
 <FixtureVal ID="0">{0},255</FixtureVal>
</Function>"""
BUTTON = """<Button Caption="{0}" ID="{0}">
 <Function ID="{0}"/><Action>{1}</Action><Input Universe="0" Channel="{2}"/>
</Button>"""
BUTTONS = (("beat", "Toggle"), ("bar", "Flash"), ("beat/2", "Flash"), ("hit/snare", "Flash"))


class Lights(SystemTest):
    def write_workspace(self, port):
        profile = ElementTree.parse(BUNDLE / "Forebeat.qxi")
        channels = {
            channel.findtext("{*}Name").removeprefix("/forebeat/"): channel.get("Number")
            for channel in profile.iterfind("{*}Channel")
        }
        buttons = [
            BUTTON.format(number, action, channels[address])
            for number, (address, action) in enumerate(BUTTONS)
        ]
        (self.folder / "gig.qxw").write_text(
            WORKSPACE.format(
                port=port,
                scenes="".join(map(SCENE.format, range(len(BUTTONS)))),
                buttons="".join(buttons),
                tempo=channels["tempo"],
            )
        )

    @in_private_network
    def test_qlcplus_toggles_and_flashes_on_every_press_and_reads_the_tempo(self):
        self.start_jack()
        dmx = self.receiver()
        self.write_workspace(dmx.port)
        profiles = self.folder / ".qlcplus/inputprofiles"
        profiles.mkdir(parents=True)
        shutil.copy(BUNDLE / "Forebeat.qxi", profiles)
        self.env["QT_QPA_PLATFORM"] = "offscreen"
        not_as_root = ("unshare", "--user")  # or it looks for profiles only in the system's folder
        lights = self.start(*not_as_root, "qlcplus", "--debug", 0, "--operate", "--open", "gig.qxw")
        lights.wait_for('profile: "Forebeat OSC"')
        lights.wait_for("Universe thread started")
        self.call(FOREBEAT, "run", "-p", "qlcplus", "--play", self.performance(4), "--tail", 0)

        def changes(channel):
            return [round(value) for value in dmx.values(f"/0/dmx/{channel}")]

        wait_for(lambda: len(changes(1)) % 2 == 0, "the last flash to end", 5)
        self.assertEqual(changes(0)[:16], [1, 0] * 8)
        self.assertEqual(changes(1)[:8], [1, 0] * 4)
        self.assertEqual(changes(2), [1, 0] * 4)
        self.assertEqual(changes(3)[:10], [1, 0] * 5)
        self.assertAlmostEqual(255 * dmx.values("/0/dmx/7")[-1], BPM, delta=4)

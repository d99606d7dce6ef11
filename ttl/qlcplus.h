// An input profile that names the OSC profile's addresses in QLC+. Its own way of finding an
// address, by waiting for one to move, is no use while the phases move all the time.
#pragma once

void write_qlcplus_profile(void);

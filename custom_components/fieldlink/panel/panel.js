/*! Fieldlink's panel, built from frontend/. Do not edit it.
 * With Lit (BSD-3-Clause, Google LLC), uPlot (MIT, Leon Sorokin)
 * and Material Design Icons (Apache-2.0, Pictogrammers). */
var VH=Object.defineProperty;var LH=Object.getOwnPropertyDescriptor;var E=(e,C,H,V)=>{for(var L=V>1?void 0:V?LH(C,H):C,r=e.length-1,t;r>=0;r--)(t=e[r])&&(L=(V?t(C,H,L):t(L))||L);return V&&L&&VH(C,H,L),L};var a7="M12,5A3.5,3.5 0 0,0 8.5,8.5A3.5,3.5 0 0,0 12,12A3.5,3.5 0 0,0 15.5,8.5A3.5,3.5 0 0,0 12,5M12,7A1.5,1.5 0 0,1 13.5,8.5A1.5,1.5 0 0,1 12,10A1.5,1.5 0 0,1 10.5,8.5A1.5,1.5 0 0,1 12,7M5.5,8A2.5,2.5 0 0,0 3,10.5C3,11.44 3.53,12.25 4.29,12.68C4.65,12.88 5.06,13 5.5,13C5.94,13 6.35,12.88 6.71,12.68C7.08,12.47 7.39,12.17 7.62,11.81C6.89,10.86 6.5,9.7 6.5,8.5C6.5,8.41 6.5,8.31 6.5,8.22C6.2,8.08 5.86,8 5.5,8M18.5,8C18.14,8 17.8,8.08 17.5,8.22C17.5,8.31 17.5,8.41 17.5,8.5C17.5,9.7 17.11,10.86 16.38,11.81C16.5,12 16.63,12.15 16.78,12.3C16.94,12.45 17.1,12.58 17.29,12.68C17.65,12.88 18.06,13 18.5,13C18.94,13 19.35,12.88 19.71,12.68C20.47,12.25 21,11.44 21,10.5A2.5,2.5 0 0,0 18.5,8M12,14C9.66,14 5,15.17 5,17.5V19H19V17.5C19,15.17 14.34,14 12,14M4.71,14.55C2.78,14.78 0,15.76 0,17.5V19H3V17.07C3,16.06 3.69,15.22 4.71,14.55M19.29,14.55C20.31,15.22 21,16.06 21,17.07V19H24V17.5C24,15.76 21.22,14.78 19.29,14.55M12,16C13.53,16 15.24,16.5 16.23,17H7.77C8.76,16.5 10.47,16 12,16Z";var h6="M13.07 10.41A5 5 0 0 0 13.07 4.59A3.39 3.39 0 0 1 15 4A3.5 3.5 0 0 1 15 11A3.39 3.39 0 0 1 13.07 10.41M5.5 7.5A3.5 3.5 0 1 1 9 11A3.5 3.5 0 0 1 5.5 7.5M7.5 7.5A1.5 1.5 0 1 0 9 6A1.5 1.5 0 0 0 7.5 7.5M16 17V19H2V17S2 13 9 13 16 17 16 17M14 17C13.86 16.22 12.67 15 9 15S4.07 16.31 4 17M15.95 13A5.32 5.32 0 0 1 18 17V19H22V17S22 13.37 15.94 13Z";var g0="M15,4A4,4 0 0,0 11,8A4,4 0 0,0 15,12A4,4 0 0,0 19,8A4,4 0 0,0 15,4M15,5.9C16.16,5.9 17.1,6.84 17.1,8C17.1,9.16 16.16,10.1 15,10.1A2.1,2.1 0 0,1 12.9,8A2.1,2.1 0 0,1 15,5.9M4,7V10H1V12H4V15H6V12H9V10H6V7H4M15,13C12.33,13 7,14.33 7,17V20H23V17C23,14.33 17.67,13 15,13M15,14.9C17.97,14.9 21.1,16.36 21.1,17V18.1H8.9V17C8.9,16.36 12,14.9 15,14.9Z";var x6="M10,13C9.65,13.59 9.36,14.24 9.19,14.93C6.5,15.16 3.9,16.42 3.9,17V18.1H9.2C9.37,18.78 9.65,19.42 10,20H2V17C2,14.34 7.33,13 10,13M10,4A4,4 0 0,1 14,8C14,8.91 13.69,9.75 13.18,10.43C12.32,10.75 11.55,11.26 10.91,11.9L10,12A4,4 0 0,1 6,8A4,4 0 0,1 10,4M10,5.9A2.1,2.1 0 0,0 7.9,8A2.1,2.1 0 0,0 10,10.1A2.1,2.1 0 0,0 12.1,8A2.1,2.1 0 0,0 10,5.9M15.5,12C18,12 20,14 20,16.5C20,17.38 19.75,18.21 19.31,18.9L22.39,22L21,23.39L17.88,20.32C17.19,20.75 16.37,21 15.5,21C13,21 11,19 11,16.5C11,14 13,12 15.5,12M15.5,14A2.5,2.5 0 0,0 13,16.5A2.5,2.5 0 0,0 15.5,19A2.5,2.5 0 0,0 18,16.5A2.5,2.5 0 0,0 15.5,14Z";var Z6="M6,6.9L3.87,4.78L5.28,3.37L7.4,5.5L6,6.9M13,1V4H11V1H13M20.13,4.78L18,6.9L16.6,5.5L18.72,3.37L20.13,4.78M4.5,10.5V12.5H1.5V10.5H4.5M19.5,10.5H22.5V12.5H19.5V10.5M6,20H18A2,2 0 0,1 20,22H4A2,2 0 0,1 6,20M12,5A6,6 0 0,1 18,11V19H6V11A6,6 0 0,1 12,5M12,7A4,4 0 0,0 8,11V17H16V11A4,4 0 0,0 12,7Z";var F4="M11,15H13V17H11V15M11,7H13V13H11V7M12,2C6.47,2 2,6.5 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20A8,8 0 0,1 4,12A8,8 0 0,1 12,4A8,8 0 0,1 20,12A8,8 0 0,1 12,20Z";var g6="M11,4H13V16L18.5,10.5L19.92,11.92L12,19.84L4.08,11.92L5.5,10.5L11,16V4Z";var f6="M20,11V13H8L13.5,18.5L12.08,19.92L4.16,12L12.08,4.08L13.5,5.5L8,11H20Z";var S6="M13,20H11V8L5.5,13.5L4.08,12.08L12,4.16L19.92,12.08L18.5,13.5L13,8V20Z";var _6="M14 20H6V6H14M14.67 4H13V2H7V4H5.33C4.6 4 4 4.6 4 5.33V20.67C4 21.4 4.6 22 5.33 22H14.67C15.4 22 16 21.4 16 20.67V5.33C16 4.6 15.4 4 14.67 4M21 7H19V13H21V8M21 15H19V17H21V15Z";var w6="M11 16H13V18H11V16M11 10H13V14H11V10M19 3H18V1H16V3H8V1H6V3H5C3.9 3 3 3.9 3 5V19C3 20.1 3.9 21 5 21H19C20.1 21 21 20.1 21 19V5C21 3.9 20.1 3 19 3M19 5V7H5V5H19M5 19V9H19V19H5Z";var M7="M12 2C6.5 2 2 6.5 2 12S6.5 22 12 22 22 17.5 22 12 17.5 2 12 2M12 20C7.59 20 4 16.41 4 12S7.59 4 12 4 20 7.59 20 12 16.41 20 12 20M16.59 7.58L10 14.17L7.41 11.59L6 13L10 17L18 9L16.59 7.58Z";var n7="M15.41,16.58L10.83,12L15.41,7.41L14,6L8,12L14,18L15.41,16.58Z";var F3="M8.59,16.58L13.17,12L8.59,7.41L10,6L16,12L10,18L8.59,16.58Z";var y6="M12,8A4,4 0 0,1 16,12A4,4 0 0,1 12,16A4,4 0 0,1 8,12A4,4 0 0,1 12,8M12,10A2,2 0 0,0 10,12A2,2 0 0,0 12,14A2,2 0 0,0 14,12A2,2 0 0,0 12,10M10,22C9.75,22 9.54,21.82 9.5,21.58L9.13,18.93C8.5,18.68 7.96,18.34 7.44,17.94L4.95,18.95C4.73,19.03 4.46,18.95 4.34,18.73L2.34,15.27C2.21,15.05 2.27,14.78 2.46,14.63L4.57,12.97L4.5,12L4.57,11L2.46,9.37C2.27,9.22 2.21,8.95 2.34,8.73L4.34,5.27C4.46,5.05 4.73,4.96 4.95,5.05L7.44,6.05C7.96,5.66 8.5,5.32 9.13,5.07L9.5,2.42C9.54,2.18 9.75,2 10,2H14C14.25,2 14.46,2.18 14.5,2.42L14.87,5.07C15.5,5.32 16.04,5.66 16.56,6.05L19.05,5.05C19.27,4.96 19.54,5.05 19.66,5.27L21.66,8.73C21.79,8.95 21.73,9.22 21.54,9.37L19.43,11L19.5,12L19.43,13L21.54,14.63C21.73,14.78 21.79,15.05 21.66,15.27L19.66,18.73C19.54,18.95 19.27,19.04 19.05,18.95L16.56,17.95C16.04,18.34 15.5,18.68 14.87,18.93L14.5,21.58C14.46,21.82 14.25,22 14,22H10M11.25,4L10.88,6.61C9.68,6.86 8.62,7.5 7.85,8.39L5.44,7.35L4.69,8.65L6.8,10.2C6.4,11.37 6.4,12.64 6.8,13.8L4.68,15.36L5.43,16.66L7.86,15.62C8.63,16.5 9.68,17.14 10.87,17.38L11.24,20H12.76L13.13,17.39C14.32,17.14 15.37,16.5 16.14,15.62L18.57,16.66L19.32,15.36L17.2,13.81C17.6,12.64 17.6,11.37 17.2,10.2L19.31,8.65L18.56,7.35L16.15,8.39C15.38,7.5 14.32,6.86 13.12,6.62L12.75,4H11.25Z";var s7="M16.79,23C16.37,22.83 16.07,22.45 16,22C15.95,21.74 16,21.56 16.4,20.84C17.9,18.14 18.67,15.09 18.63,12C18.67,9 17.94,6.07 16.5,3.44C16.29,3 16.1,2.58 15.94,2.13C16,1.75 16.19,1.4 16.5,1.19C16.95,0.95 17.5,1 17.91,1.28C18.19,1.64 18.43,2 18.63,2.42C19.71,4.5 20.44,6.7 20.8,9C21.03,10.81 21.06,12.65 20.89,14.47C20.58,16.81 19.89,19.07 18.83,21.18C18.19,22.46 17.83,23 17.45,23C17.37,23 17.28,23 17.2,23C17.06,23 16.93,23 16.79,23V23M12.43,20.79C11.86,20.63 11.5,20.05 11.62,19.47C11.62,19.35 11.93,18.8 12.21,18.24C13.39,15.97 13.9,13.41 13.67,10.86C13.53,9.03 13,7.25 12.13,5.64C11.5,4.38 11.46,4.18 11.83,3.64C12.27,3.15 13,3.08 13.54,3.5C14.26,4.56 14.83,5.72 15.25,6.94C16.53,10.73 16.33,14.86 14.69,18.5C13.85,20.39 13.26,21 12.43,20.74V20.79M7.93,18.56C7.57,18.4 7.3,18.08 7.2,17.7C7.2,17.5 7.2,17.24 7.65,16.44C9.14,13.74 9.14,10.46 7.65,7.76C7,6.5 7,6.24 7.53,5.76C7.72,5.54 8,5.43 8.3,5.47C8.94,5.47 9.3,5.78 9.84,6.91C10.69,8.47 11.13,10.22 11.12,12C11.16,13.81 10.72,15.61 9.85,17.2C9.31,18.25 9.04,18.5 8.5,18.59C8.31,18.61 8.11,18.59 7.93,18.5V18.56M3.72,16.43C3.39,16.27 3.13,16 3,15.65C2.9,15.3 3,15 3.4,14.36C3.9,13.68 4.14,12.84 4.09,12C4.16,11.15 3.93,10.31 3.44,9.61C3.27,9.36 3.13,9.09 3,8.82C2.89,8.19 3.31,7.59 4,7.47C4.54,7.37 4.92,7.6 5.42,8.36C6.87,10.57 6.87,13.42 5.42,15.63C4.91,16.4 4.33,16.63 3.73,16.43H3.72Z";var f0="M4,4H20A2,2 0 0,1 22,6V18A2,2 0 0,1 20,20H4A2,2 0 0,1 2,18V6A2,2 0 0,1 4,4M4,6V18H11V6H4M20,18V6H18.76C19,6.54 18.95,7.07 18.95,7.13C18.88,7.8 18.41,8.5 18.24,8.75L15.91,11.3L19.23,11.28L19.24,12.5L14.04,12.47L14,11.47C14,11.47 17.05,8.24 17.2,7.95C17.34,7.67 17.91,6 16.5,6C15.27,6.05 15.41,7.3 15.41,7.3L13.87,7.31C13.87,7.31 13.88,6.65 14.25,6H13V18H15.58L15.57,17.14L16.54,17.13C16.54,17.13 17.45,16.97 17.46,16.08C17.5,15.08 16.65,15.08 16.5,15.08C16.37,15.08 15.43,15.13 15.43,15.95H13.91C13.91,15.95 13.95,13.89 16.5,13.89C19.1,13.89 18.96,15.91 18.96,15.91C18.96,15.91 19,17.16 17.85,17.63L18.37,18H20M8.92,16H7.42V10.2L5.62,10.76V9.53L8.76,8.41H8.92V16Z";var S0="M8,3C6.89,3 6,3.89 6,5V21H18V5C18,3.89 17.11,3 16,3H8M8,5H16V19H8V5M13,11V13H15V11H13Z";var _0="M12,3C10.89,3 10,3.89 10,5H3V19H2V21H22V19H21V5C21,3.89 20.11,3 19,3H12M12,5H19V19H12V5M5,11H7V13H5V11Z";var $2="M5,20H19V18H5M19,9H15V3H9V9H5L12,16L19,9Z";var k6="M6,2A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V8L14,2H6M6,4H13V9H18V20H6V4M8,12V14H16V12H8M8,16V18H13V16H8Z";var b6="M14,2H6A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V8L14,2M18,20H6V4H13V9H18V20M10,13H7V11H10V13M14,13H11V11H14V13M10,16H7V14H10V16M14,16H11V14H14V16M10,19H7V17H10V19M14,19H11V17H14V19Z";var O6="M11,18H13V16H11V18M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,6A4,4 0 0,0 8,10H10A2,2 0 0,1 12,8A2,2 0 0,1 14,10C14,12 11,11.75 11,15H13C13,12.75 16,12.5 16,10A4,4 0 0,0 12,6Z";var D4="M13.5,8H12V13L16.28,15.54L17,14.33L13.5,12.25V8M13,3A9,9 0 0,0 4,12H1L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3";var T6="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z";var w0="M4,1C2.89,1 2,1.89 2,3V7C2,8.11 2.89,9 4,9H1V11H13V9H10C11.11,9 12,8.11 12,7V3C12,1.89 11.11,1 10,1H4M4,3H10V7H4V3M3,13V18L3,20H10V18H5V13H3M14,13C12.89,13 12,13.89 12,15V19C12,20.11 12.89,21 14,21H11V23H23V21H20C21.11,21 22,20.11 22,19V15C22,13.89 21.11,13 20,13H14M14,15H20V19H14V15Z",P6="M4,1C2.89,1 2,1.89 2,3V7C2,8.11 2.89,9 4,9H1V11H13V9H10C11.11,9 12,8.11 12,7V3C12,1.89 11.11,1 10,1H4M4,3H10V7H4V3M14,13C12.89,13 12,13.89 12,15V19C12,20.11 12.89,21 14,21H11V23H23V21H20C21.11,21 22,20.11 22,19V15C22,13.89 21.11,13 20,13H14M3.88,13.46L2.46,14.88L4.59,17L2.46,19.12L3.88,20.54L6,18.41L8.12,20.54L9.54,19.12L7.41,17L9.54,14.88L8.12,13.46L6,15.59L3.88,13.46M14,15H20V19H14V15Z";var B6="M10 13C11.1 13 12 13.89 12 15C12 16.11 11.11 17 10 17S8 16.11 8 15 8.9 13 10 13M18 1C15.24 1 13 3.24 13 6V8H4C2.9 8 2 8.9 2 10V20C2 21.1 2.9 22 4 22H16C17.1 22 18 21.1 18 20V10C18 8.9 17.1 8 16 8H15V6C15 4.34 16.34 3 18 3S21 4.34 21 6V8H23V6C23 3.24 20.76 1 18 1M16 10V20H4V10H16Z",d7="M12,17C10.89,17 10,16.1 10,15C10,13.89 10.89,13 12,13A2,2 0 0,1 14,15A2,2 0 0,1 12,17M18,20V10H6V20H18M18,8A2,2 0 0,1 20,10V20A2,2 0 0,1 18,22H6C4.89,22 4,21.1 4,20V10C4,8.89 4.89,8 6,8H7V6A5,5 0 0,1 12,1A5,5 0 0,1 17,6V8H18M12,3A3,3 0 0,0 9,6V8H15V6A3,3 0 0,0 12,3Z";var R6="M3,6H21V8H3V6M3,11H21V13H3V11M3,16H21V18H3V16Z";var F6="M14,19H18V5H14M6,19H10V5H6V19Z";var D6="M14.06,9L15,9.94L5.92,19H5V18.08L14.06,9M17.66,3C17.41,3 17.15,3.1 16.96,3.29L15.13,5.12L18.88,8.87L20.71,7.04C21.1,6.65 21.1,6 20.71,5.63L18.37,3.29C18.17,3.09 17.92,3 17.66,3M14.06,6.19L3,17.25V21H6.75L17.81,9.94L14.06,6.19Z";var E6="M8,5.14V19.14L19,12.14L8,5.14Z";var D3="M19,13H13V19H11V13H5V11H11V5H13V11H19V13Z";var I6="M13 20V8.8C13.5 8.6 14 8.3 14.3 7.9L17.8 9.2L14.9 16C14.4 18 15.9 19 18.4 19S22.5 18 21.9 16L19.3 9.7L20.2 10L20.9 8.1L15 6C15 4.8 14.3 3.6 13 3.1C11.8 2.6 10.5 3.1 9.7 4L3.9 2L3.2 3.8L4.8 4.4L2.1 11C1.6 13 3.1 14 5.6 14S9.7 13 9.1 11L6.6 5.1L9 6C9 7.2 9.7 8.4 11 8.9V20H2V22H22V20H13M19.9 16H16.9L18.4 12.2L19.9 16M7.1 11H4.1L5.6 7.2L7.1 11M11.1 5.7C11.3 5.2 11.9 4.9 12.4 5.1S13.2 5.9 13 6.4 12.2 7.2 11.7 7 10.9 6.2 11.1 5.7Z";var E4="M21,11C21,16.55 17.16,21.74 12,23C6.84,21.74 3,16.55 3,11V5L12,1L21,5V11M12,21C15.75,20 19,15.54 19,11.22V6.3L12,3.18L5,6.3V11.22C5,15.54 8.25,20 12,21M14.8,11V9.5C14.8,8.1 13.4,7 12,7C10.6,7 9.2,8.1 9.2,9.5V11C8.6,11 8,11.6 8,12.2V15.7C8,16.4 8.6,17 9.2,17H14.7C15.4,17 16,16.4 16,15.8V12.3C16,11.6 15.4,11 14.8,11M13.5,11H10.5V9.5C10.5,8.7 11.2,8.2 12,8.2C12.8,8.2 13.5,8.7 13.5,9.5V11Z";var $6="M21,9L17,5V8H10V10H17V13M7,11L3,15L7,19V16H14V14H7V11Z";var y0="M15.5,12C18,12 20,14 20,16.5C20,17.38 19.75,18.21 19.31,18.9L22.39,22L21,23.39L17.88,20.32C17.19,20.75 16.37,21 15.5,21C13,21 11,19 11,16.5C11,14 13,12 15.5,12M15.5,14A2.5,2.5 0 0,0 13,16.5A2.5,2.5 0 0,0 15.5,19A2.5,2.5 0 0,0 18,16.5A2.5,2.5 0 0,0 15.5,14M5,3H19C20.11,3 21,3.89 21,5V13.03C20.5,12.23 19.81,11.54 19,11V5H5V19H9.5C9.81,19.75 10.26,20.42 10.81,21H5C3.89,21 3,20.11 3,19V5C3,3.89 3.89,3 5,3M7,7H17V9H7V7M7,11H12.03C11.23,11.5 10.54,12.19 10,13H7V11M7,15H9.17C9.06,15.5 9,16 9,16.5V17H7V15Z";var l7="M9,16V10H5L12,3L19,10H15V16H9M5,20V18H19V20H5Z";var N6="M19,5V7H15V5H19M9,5V11H5V5H9M19,13V19H15V13H19M9,17V19H5V17H9M21,3H13V9H21V3M11,3H3V13H11V3M21,11H13V21H21V11M11,15H3V21H11V15Z";var W6="M22.61,19L13.53,9.91C14.46,7.57 14,4.81 12.09,2.91C9.79,0.61 6.21,0.4 3.66,2.26L7.5,6.11L6.08,7.5L2.25,3.69C0.39,6.23 0.6,9.82 2.9,12.11C4.76,13.97 7.47,14.46 9.79,13.59L18.9,22.7C19.29,23.09 19.92,23.09 20.31,22.7L22.61,20.4C23,20 23,19.39 22.61,19M19.61,20.59L10.15,11.13C9.54,11.58 8.86,11.85 8.15,11.95C6.79,12.15 5.36,11.74 4.32,10.7C3.37,9.76 2.93,8.5 3,7.26L6.09,10.35L10.33,6.11L7.24,3C8.5,2.95 9.73,3.39 10.68,4.33C11.76,5.41 12.17,6.9 11.92,8.29C11.8,9 11.5,9.66 11.04,10.25L20.5,19.7L19.61,20.59Z";var m7=globalThis,p7=m7.ShadowRoot&&(m7.ShadyCSS===void 0||m7.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,G6=Symbol(),U6=new WeakMap,A7=class{constructor(C,H,V){if(this._$cssResult$=!0,V!==G6)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=C,this.t=H}get styleSheet(){let C=this.o,H=this.t;if(p7&&C===void 0){let V=H!==void 0&&H.length===1;V&&(C=U6.get(H)),C===void 0&&((this.o=C=new CSSStyleSheet).replaceSync(this.cssText),V&&U6.set(H,C))}return C}toString(){return this.cssText}},c7=e=>new A7(typeof e=="string"?e:e+"",void 0,G6);var z6=(e,C)=>{if(p7)e.adoptedStyleSheets=C.map(H=>H instanceof CSSStyleSheet?H:H.styleSheet);else for(let H of C){let V=document.createElement("style"),L=m7.litNonce;L!==void 0&&V.setAttribute("nonce",L),V.textContent=H.cssText,e.appendChild(V)}},I4=p7?e=>e:e=>e instanceof CSSStyleSheet?(C=>{let H="";for(let V of C.cssRules)H+=V.cssText;return c7(H)})(e):e;var{is:tH,defineProperty:rH,getOwnPropertyDescriptor:iH,getOwnPropertyNames:oH,getOwnPropertySymbols:aH,getPrototypeOf:MH}=Object,u7=globalThis,Q6=u7.trustedTypes,nH=Q6?Q6.emptyScript:"",sH=u7.reactiveElementPolyfillSupport,k0=(e,C)=>e,b0={toAttribute(e,C){switch(C){case Boolean:e=e?nH:null;break;case Object:case Array:e=e==null?e:JSON.stringify(e)}return e},fromAttribute(e,C){let H=e;switch(C){case Boolean:H=e!==null;break;case Number:H=e===null?null:Number(e);break;case Object:case Array:try{H=JSON.parse(e)}catch{H=null}}return H}},v7=(e,C)=>!tH(e,C),j6={attribute:!0,type:String,converter:b0,reflect:!1,useDefault:!1,hasChanged:v7};Symbol.metadata??=Symbol("metadata"),u7.litPropertyMetadata??=new WeakMap;var c5=class extends HTMLElement{static addInitializer(C){this._$Ei(),(this.l??=[]).push(C)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(C,H=j6){if(H.state&&(H.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(C)&&((H=Object.create(H)).wrapped=!0),this.elementProperties.set(C,H),!H.noAccessor){let V=Symbol(),L=this.getPropertyDescriptor(C,V,H);L!==void 0&&rH(this.prototype,C,L)}}static getPropertyDescriptor(C,H,V){let{get:L,set:r}=iH(this.prototype,C)??{get(){return this[H]},set(t){this[H]=t}};return{get:L,set(t){let a=L?.call(this);r?.call(this,t),this.requestUpdate(C,a,V)},configurable:!0,enumerable:!0}}static getPropertyOptions(C){return this.elementProperties.get(C)??j6}static _$Ei(){if(this.hasOwnProperty(k0("elementProperties")))return;let C=MH(this);C.finalize(),C.l!==void 0&&(this.l=[...C.l]),this.elementProperties=new Map(C.elementProperties)}static finalize(){if(this.hasOwnProperty(k0("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(k0("properties"))){let H=this.properties,V=[...oH(H),...aH(H)];for(let L of V)this.createProperty(L,H[L])}let C=this[Symbol.metadata];if(C!==null){let H=litPropertyMetadata.get(C);if(H!==void 0)for(let[V,L]of H)this.elementProperties.set(V,L)}this._$Eh=new Map;for(let[H,V]of this.elementProperties){let L=this._$Eu(H,V);L!==void 0&&this._$Eh.set(L,H)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(C){let H=[];if(Array.isArray(C)){let V=new Set(C.flat(1/0).reverse());for(let L of V)H.unshift(I4(L))}else C!==void 0&&H.push(I4(C));return H}static _$Eu(C,H){let V=H.attribute;return V===!1?void 0:typeof V=="string"?V:typeof C=="string"?C.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(C=>this.enableUpdating=C),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(C=>C(this))}addController(C){(this._$EO??=new Set).add(C),this.renderRoot!==void 0&&this.isConnected&&C.hostConnected?.()}removeController(C){this._$EO?.delete(C)}_$E_(){let C=new Map,H=this.constructor.elementProperties;for(let V of H.keys())this.hasOwnProperty(V)&&(C.set(V,this[V]),delete this[V]);C.size>0&&(this._$Ep=C)}createRenderRoot(){let C=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return z6(C,this.constructor.elementStyles),C}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(C=>C.hostConnected?.())}enableUpdating(C){}disconnectedCallback(){this._$EO?.forEach(C=>C.hostDisconnected?.())}attributeChangedCallback(C,H,V){this._$AK(C,V)}_$ET(C,H){let V=this.constructor.elementProperties.get(C),L=this.constructor._$Eu(C,V);if(L!==void 0&&V.reflect===!0){let r=(V.converter?.toAttribute!==void 0?V.converter:b0).toAttribute(H,V.type);this._$Em=C,r==null?this.removeAttribute(L):this.setAttribute(L,r),this._$Em=null}}_$AK(C,H){let V=this.constructor,L=V._$Eh.get(C);if(L!==void 0&&this._$Em!==L){let r=V.getPropertyOptions(L),t=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:b0;this._$Em=L;let a=t.fromAttribute(H,r.type);this[L]=a??this._$Ej?.get(L)??a,this._$Em=null}}requestUpdate(C,H,V,L=!1,r){if(C!==void 0){let t=this.constructor;if(L===!1&&(r=this[C]),V??=t.getPropertyOptions(C),!((V.hasChanged??v7)(r,H)||V.useDefault&&V.reflect&&r===this._$Ej?.get(C)&&!this.hasAttribute(t._$Eu(C,V))))return;this.C(C,H,V)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(C,H,{useDefault:V,reflect:L,wrapped:r},t){V&&!(this._$Ej??=new Map).has(C)&&(this._$Ej.set(C,t??H??this[C]),r!==!0||t!==void 0)||(this._$AL.has(C)||(this.hasUpdated||V||(H=void 0),this._$AL.set(C,H)),L===!0&&this._$Em!==C&&(this._$Eq??=new Set).add(C))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(H){Promise.reject(H)}let C=this.scheduleUpdate();return C!=null&&await C,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[L,r]of this._$Ep)this[L]=r;this._$Ep=void 0}let V=this.constructor.elementProperties;if(V.size>0)for(let[L,r]of V){let{wrapped:t}=r,a=this[L];t!==!0||this._$AL.has(L)||a===void 0||this.C(L,void 0,r,a)}}let C=!1,H=this._$AL;try{C=this.shouldUpdate(H),C?(this.willUpdate(H),this._$EO?.forEach(V=>V.hostUpdate?.()),this.update(H)):this._$EM()}catch(V){throw C=!1,this._$EM(),V}C&&this._$AE(H)}willUpdate(C){}_$AE(C){this._$EO?.forEach(H=>H.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(C)),this.updated(C)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(C){return!0}update(C){this._$Eq&&=this._$Eq.forEach(H=>this._$ET(H,this[H])),this._$EM()}updated(C){}firstUpdated(C){}};c5.elementStyles=[],c5.shadowRootOptions={mode:"open"},c5[k0("elementProperties")]=new Map,c5[k0("finalized")]=new Map,sH?.({ReactiveElement:c5}),(u7.reactiveElementVersions??=[]).push("2.1.2");var N4=globalThis,K6=e=>e,h7=N4.trustedTypes,q6=h7?h7.createPolicy("lit-html",{createHTML:e=>e}):void 0,W4="$lit$",u5=`lit$${Math.random().toFixed(9).slice(2)}$`,U4="?"+u5,dH=`<${U4}>`,L3=document,T0=()=>L3.createComment(""),P0=e=>e===null||typeof e!="object"&&typeof e!="function",G4=Array.isArray,H8=e=>G4(e)||typeof e?.[Symbol.iterator]=="function",$4=`[ 	
\f\r]`,O0=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,X6=/-->/g,Y6=/>/g,H3=RegExp(`>|${$4}(?:([^\\s"'>=/]+)(${$4}*=${$4}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),J6=/'/g,e8=/"/g,V8=/^(?:script|style|textarea|title)$/i,z4=e=>(C,...H)=>({_$litType$:e,strings:C,values:H}),p=z4(1),jt=z4(2),Kt=z4(3),a2=Symbol.for("lit-noChange"),h=Symbol.for("lit-nothing"),C8=new WeakMap,V3=L3.createTreeWalker(L3,129);function L8(e,C){if(!G4(e)||!e.hasOwnProperty("raw"))throw Error("invalid template strings array");return q6!==void 0?q6.createHTML(C):C}var t8=(e,C)=>{let H=e.length-1,V=[],L,r=C===2?"<svg>":C===3?"<math>":"",t=O0;for(let a=0;a<H;a++){let M=e[a],s,A,m=-1,u=0;for(;u<M.length&&(t.lastIndex=u,A=t.exec(M),A!==null);)u=t.lastIndex,t===O0?A[1]==="!--"?t=X6:A[1]!==void 0?t=Y6:A[2]!==void 0?(V8.test(A[2])&&(L=RegExp("</"+A[2],"g")),t=H3):A[3]!==void 0&&(t=H3):t===H3?A[0]===">"?(t=L??O0,m=-1):A[1]===void 0?m=-2:(m=t.lastIndex-A[2].length,s=A[1],t=A[3]===void 0?H3:A[3]==='"'?e8:J6):t===e8||t===J6?t=H3:t===X6||t===Y6?t=O0:(t=H3,L=void 0);let Z=t===H3&&e[a+1].startsWith("/>")?" ":"";r+=t===O0?M+dH:m>=0?(V.push(s),M.slice(0,m)+W4+M.slice(m)+u5+Z):M+u5+(m===-2?a:Z)}return[L8(e,r+(e[H]||"<?>")+(C===2?"</svg>":C===3?"</math>":"")),V]},B0=class e{constructor({strings:C,_$litType$:H},V){let L;this.parts=[];let r=0,t=0,a=C.length-1,M=this.parts,[s,A]=t8(C,H);if(this.el=e.createElement(s,V),V3.currentNode=this.el.content,H===2||H===3){let m=this.el.content.firstChild;m.replaceWith(...m.childNodes)}for(;(L=V3.nextNode())!==null&&M.length<a;){if(L.nodeType===1){if(L.hasAttributes())for(let m of L.getAttributeNames())if(m.endsWith(W4)){let u=A[t++],Z=L.getAttribute(m).split(u5),x=/([.?@])?(.*)/.exec(u);M.push({type:1,index:r,name:x[2],strings:Z,ctor:x[1]==="."?Z7:x[1]==="?"?g7:x[1]==="@"?f7:r3}),L.removeAttribute(m)}else m.startsWith(u5)&&(M.push({type:6,index:r}),L.removeAttribute(m));if(V8.test(L.tagName)){let m=L.textContent.split(u5),u=m.length-1;if(u>0){L.textContent=h7?h7.emptyScript:"";for(let Z=0;Z<u;Z++)L.append(m[Z],T0()),V3.nextNode(),M.push({type:2,index:++r});L.append(m[u],T0())}}}else if(L.nodeType===8)if(L.data===U4)M.push({type:2,index:r});else{let m=-1;for(;(m=L.data.indexOf(u5,m+1))!==-1;)M.push({type:7,index:r}),m+=u5.length-1}r++}}static createElement(C,H){let V=L3.createElement("template");return V.innerHTML=C,V}};function t3(e,C,H=e,V){if(C===a2)return C;let L=V!==void 0?H._$Co?.[V]:H._$Cl,r=P0(C)?void 0:C._$litDirective$;return L?.constructor!==r&&(L?._$AO?.(!1),r===void 0?L=void 0:(L=new r(e),L._$AT(e,H,V)),V!==void 0?(H._$Co??=[])[V]=L:H._$Cl=L),L!==void 0&&(C=t3(e,L._$AS(e,C.values),L,V)),C}var x7=class{constructor(C,H){this._$AV=[],this._$AN=void 0,this._$AD=C,this._$AM=H}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(C){let{el:{content:H},parts:V}=this._$AD,L=(C?.creationScope??L3).importNode(H,!0);V3.currentNode=L;let r=V3.nextNode(),t=0,a=0,M=V[0];for(;M!==void 0;){if(t===M.index){let s;M.type===2?s=new E3(r,r.nextSibling,this,C):M.type===1?s=new M.ctor(r,M.name,M.strings,this,C):M.type===6&&(s=new S7(r,this,C)),this._$AV.push(s),M=V[++a]}t!==M?.index&&(r=V3.nextNode(),t++)}return V3.currentNode=L3,L}p(C){let H=0;for(let V of this._$AV)V!==void 0&&(V.strings!==void 0?(V._$AI(C,V,H),H+=V.strings.length-2):V._$AI(C[H])),H++}},E3=class e{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(C,H,V,L){this.type=2,this._$AH=h,this._$AN=void 0,this._$AA=C,this._$AB=H,this._$AM=V,this.options=L,this._$Cv=L?.isConnected??!0}get parentNode(){let C=this._$AA.parentNode,H=this._$AM;return H!==void 0&&C?.nodeType===11&&(C=H.parentNode),C}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(C,H=this){C=t3(this,C,H),P0(C)?C===h||C==null||C===""?(this._$AH!==h&&this._$AR(),this._$AH=h):C!==this._$AH&&C!==a2&&this._(C):C._$litType$!==void 0?this.$(C):C.nodeType!==void 0?this.T(C):H8(C)?this.k(C):this._(C)}O(C){return this._$AA.parentNode.insertBefore(C,this._$AB)}T(C){this._$AH!==C&&(this._$AR(),this._$AH=this.O(C))}_(C){this._$AH!==h&&P0(this._$AH)?this._$AA.nextSibling.data=C:this.T(L3.createTextNode(C)),this._$AH=C}$(C){let{values:H,_$litType$:V}=C,L=typeof V=="number"?this._$AC(C):(V.el===void 0&&(V.el=B0.createElement(L8(V.h,V.h[0]),this.options)),V);if(this._$AH?._$AD===L)this._$AH.p(H);else{let r=new x7(L,this),t=r.u(this.options);r.p(H),this.T(t),this._$AH=r}}_$AC(C){let H=C8.get(C.strings);return H===void 0&&C8.set(C.strings,H=new B0(C)),H}k(C){G4(this._$AH)||(this._$AH=[],this._$AR());let H=this._$AH,V,L=0;for(let r of C)L===H.length?H.push(V=new e(this.O(T0()),this.O(T0()),this,this.options)):V=H[L],V._$AI(r),L++;L<H.length&&(this._$AR(V&&V._$AB.nextSibling,L),H.length=L)}_$AR(C=this._$AA.nextSibling,H){for(this._$AP?.(!1,!0,H);C!==this._$AB;){let V=K6(C).nextSibling;K6(C).remove(),C=V}}setConnected(C){this._$AM===void 0&&(this._$Cv=C,this._$AP?.(C))}},r3=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(C,H,V,L,r){this.type=1,this._$AH=h,this._$AN=void 0,this.element=C,this.name=H,this._$AM=L,this.options=r,V.length>2||V[0]!==""||V[1]!==""?(this._$AH=Array(V.length-1).fill(new String),this.strings=V):this._$AH=h}_$AI(C,H=this,V,L){let r=this.strings,t=!1;if(r===void 0)C=t3(this,C,H,0),t=!P0(C)||C!==this._$AH&&C!==a2,t&&(this._$AH=C);else{let a=C,M,s;for(C=r[0],M=0;M<r.length-1;M++)s=t3(this,a[V+M],H,M),s===a2&&(s=this._$AH[M]),t||=!P0(s)||s!==this._$AH[M],s===h?C=h:C!==h&&(C+=(s??"")+r[M+1]),this._$AH[M]=s}t&&!L&&this.j(C)}j(C){C===h?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,C??"")}},Z7=class extends r3{constructor(){super(...arguments),this.type=3}j(C){this.element[this.name]=C===h?void 0:C}},g7=class extends r3{constructor(){super(...arguments),this.type=4}j(C){this.element.toggleAttribute(this.name,!!C&&C!==h)}},f7=class extends r3{constructor(C,H,V,L,r){super(C,H,V,L,r),this.type=5}_$AI(C,H=this){if((C=t3(this,C,H,0)??h)===a2)return;let V=this._$AH,L=C===h&&V!==h||C.capture!==V.capture||C.once!==V.once||C.passive!==V.passive,r=C!==h&&(V===h||L);L&&this.element.removeEventListener(this.name,this,V),r&&this.element.addEventListener(this.name,this,C),this._$AH=C}handleEvent(C){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,C):this._$AH.handleEvent(C)}},S7=class{constructor(C,H,V){this.element=C,this.type=6,this._$AN=void 0,this._$AM=H,this.options=V}get _$AU(){return this._$AM._$AU}_$AI(C){t3(this,C)}},r8={M:W4,P:u5,A:U4,C:1,L:t8,R:x7,D:H8,V:t3,I:E3,H:r3,N:g7,U:f7,B:Z7,F:S7},lH=N4.litHtmlPolyfillSupport;lH?.(B0,E3),(N4.litHtmlVersions??=[]).push("3.3.3");var i8=(e,C,H)=>{let V=H?.renderBefore??C,L=V._$litPart$;if(L===void 0){let r=H?.renderBefore??null;V._$litPart$=L=new E3(C.insertBefore(T0(),r),r,void 0,H??{})}return L._$AI(e),L};var Q4=globalThis,s5=class extends c5{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let C=super.createRenderRoot();return this.renderOptions.renderBefore??=C.firstChild,C}update(C){let H=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(C),this._$Do=i8(H,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return a2}};s5._$litElement$=!0,s5.finalized=!0,Q4.litElementHydrateSupport?.({LitElement:s5});var mH=Q4.litElementPolyfillSupport;mH?.({LitElement:s5});(Q4.litElementVersions??=[]).push("4.2.2");var AH={attribute:!0,type:String,converter:b0,reflect:!1,hasChanged:v7},pH=(e=AH,C,H)=>{let{kind:V,metadata:L}=H,r=globalThis.litPropertyMetadata.get(L);if(r===void 0&&globalThis.litPropertyMetadata.set(L,r=new Map),V==="setter"&&((e=Object.create(e)).wrapped=!0),r.set(H.name,e),V==="accessor"){let{name:t}=H;return{set(a){let M=C.get.call(this);C.set.call(this,a),this.requestUpdate(t,M,e,!0,a)},init(a){return a!==void 0&&this.C(t,void 0,e,a),a}}}if(V==="setter"){let{name:t}=H;return function(a){let M=this[t];C.call(this,a),this.requestUpdate(t,M,e,!0,a)}}throw Error("Unsupported decorator location: "+V)};function M2(e){return(C,H)=>typeof H=="object"?pH(e,C,H):((V,L,r)=>{let t=L.hasOwnProperty(r);return L.constructor.createProperty(r,V),t?Object.getOwnPropertyDescriptor(L,r):void 0})(e,C,H)}function B1(e){return M2({...e,state:!0,attribute:!1})}var v5={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},I3=e=>(...C)=>({_$litDirective$:e,values:C}),P5=class{constructor(C){}get _$AU(){return this._$AM._$AU}_$AT(C,H,V){this._$Ct=C,this._$AM=H,this._$Ci=V}_$AS(C,H){return this.update(C,H)}update(C,H){return this.render(...H)}};var{I:cH}=r8,o8=e=>e;var M8=e=>e.strings===void 0,a8=()=>document.createComment(""),$3=(e,C,H)=>{let V=e._$AA.parentNode,L=C===void 0?e._$AB:C._$AA;if(H===void 0){let r=V.insertBefore(a8(),L),t=V.insertBefore(a8(),L);H=new cH(r,t,e,e.options)}else{let r=H._$AB.nextSibling,t=H._$AM,a=t!==e;if(a){let M;H._$AQ?.(e),H._$AM=e,H._$AP!==void 0&&(M=e._$AU)!==t._$AU&&H._$AP(M)}if(r!==L||a){let M=H._$AA;for(;M!==r;){let s=o8(M).nextSibling;o8(V).insertBefore(M,L),M=s}}}return H},B5=(e,C,H=e)=>(e._$AI(C,H),e),uH={},N3=(e,C=uH)=>e._$AH=C,n8=e=>e._$AH,w7=e=>{e._$AR(),e._$AA.remove()};var W3=I3(class extends P5{constructor(){super(...arguments),this.key=h}render(e,C){return this.key=e,C}update(e,[C,H]){return C!==this.key&&(N3(e),this.key=C),H}});var s8='.uplot, .uplot *, .uplot *::before, .uplot *::after {box-sizing: border-box;}.uplot {font-family: system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, "Noto Sans", sans-serif, "Apple Color Emoji", "Segoe UI Emoji", "Segoe UI Symbol", "Noto Color Emoji";line-height: 1.5;width: min-content;}.u-title {text-align: center;font-size: 18px;font-weight: bold;}.u-wrap {position: relative;user-select: none;}.u-over, .u-under {position: absolute;}.u-under {overflow: hidden;}.uplot canvas {display: block;position: relative;width: 100%;height: 100%;}.u-axis {position: absolute;}.u-legend {font-size: 14px;margin: auto;text-align: center;}.u-inline {display: block;}.u-inline * {display: inline-block;}.u-inline tr {margin-right: 16px;}.u-legend th {font-weight: 600;}.u-legend th > * {vertical-align: middle;display: inline-block;}.u-legend .u-marker {width: 1em;height: 1em;margin-right: 4px;background-clip: padding-box !important;}.u-inline.u-live th::after {content: ":";vertical-align: middle;}.u-inline:not(.u-live) .u-value {display: none;}.u-series > * {padding: 4px;}.u-series th {cursor: pointer;}.u-legend .u-off > * {opacity: 0.3;}.u-select {background: rgba(0,0,0,0.07);position: absolute;pointer-events: none;}.u-cursor-x, .u-cursor-y {position: absolute;left: 0;top: 0;pointer-events: none;will-change: transform;}.u-hz .u-cursor-x, .u-vt .u-cursor-y {height: 100%;border-right: 1px dashed #607D8B;}.u-hz .u-cursor-y, .u-vt .u-cursor-x {width: 100%;border-bottom: 1px dashed #607D8B;}.u-cursor-pt {position: absolute;top: 0;left: 0;border-radius: 50%;border: 0 solid;pointer-events: none;will-change: transform;/*this has to be !important since we set inline "background" shorthand */background-clip: padding-box !important;}.u-axis.u-off, .u-select.u-off, .u-cursor-x.u-off, .u-cursor-y.u-off, .u-cursor-pt.u-off {display: none;}';var d8={cards:{add:"Add a card",any_reader:"At any reader",ask_withdraw:"Withdraw the card {card}?",choose_person:"Choose a person.",find_person:"Find a person",give:"Give the card",give_title:"Give this card to a person",give_to_new:"Give it to somebody new",given:"The card was given to {name}",more_people:"And {count} more. Type to narrow the list.",none:"This person has no card.",number:"Card number",number_hint:"As it is printed, such as 0005733407 or 087,31775.",reader:"Reader",replace:"Replace",replace_text:"The card {card} stops working at once, and this one takes its place.",replace_title:"Replace a lost card",seen:"{card} was shown at {reader}.",show:"Read it from a reader",stop_waiting:"Stop waiting",title:"Cards",waiting:"Show the card to the reader now.",withdraw:"Withdraw",withdraw_text:"It stops working at once. If anybody shows it, the log says whose it was.",withdrawn_from:"This card was withdrawn from {name}."},chart:{day:"By day",earlier:"Earlier",estimated:"Pale bars are estimated, or not complete.",figures:"Show the figures",hour:"By hour",later:"Later",month:"By month",none:"There are no readings for this period.",period:"Period",title:"Use"},common:{actions:"Actions",all:"All",and_more:"and {count} more",back:"Back",bad_date:"This date is incomplete, or there is no such day.",cancel:"Cancel",clear_filters:"Clear the filters",close:"Close",connection_lost:"The connection was lost before the answer came. It may have been done, so check the page once it is back.",count:"{count}",delete:"Delete",download:"Download",edit:"Edit",first_day:"First day",gone:"(renamed or deleted)",just_now:"just now",last_day:"Last day",loading:"Loading…",menu:"Sidebar",next_page:"Next page",not_sent:"There is no connection to Home Assistant, so nothing was done.",nothing_found:"Nothing fits these filters",open_settings:"Open the settings",page:"Page {page} of {pages}",previous_page:"Previous page",required:"Fill this in.",save:"Save",saved:"Saved",search:"Search",select:"Select {name}",select_all:"Select all {count}",select_none:"Select none",select_page:"Select all on this page",selected:"Selected: {count}",selection:"Selection",settings:"Settings",show_all:"Show all {count}",stale:"There is no connection to Home Assistant, so this page is out of date. It will recover by itself.",today:"Today",unauthorized:"Only an administrator can do this.",unexpected:"Something has gone wrong. Home Assistant's log has the details."},corrections:{add_reading:"Add a reading",amount:"Use in this period, {unit}",correct:"Correct the use",correct_text:"This amount stands in for all that was counted in the period.",end:"Until",none:"Nothing was corrected or read by eye.",read_at:"Read at",reading:"Reading, {unit}",reading_text:"A reading by eye stands in for the counts while the device is silent.",save_anyway:"Save anyway",start:"From",title:"Corrections",too_much:"This adds {amount}, which is far more than the meter usually counts. Check the figure and the time."},doors:{ask_end_lockdown:"End the lockdown?",ask_lock_down:"Lock down {name}?",ask_lock_down_all:"Lock down all doors?",ask_unlock:"Unlock {name} for a time",disabled:"Disabled",door_forced:"Forced",door_held_open:"Held open",end_all:"End all lockdowns",end_lockdown:"End lockdown",end_lockdown_text:"Cards will open these again: {names}.",end_unlocks:"These will unlock at once, as their schedule is on: {names}.",hours:"{count} h",how_long:"For how long",kept_unlocked:"Kept unlocked",lock:"Lock now",lock_down:"Lock down",lock_down_all:"Lock down all",lock_down_text:"No card will get in until an administrator ends the lockdown. Exit buttons keep working.",locked:"Locked",locked_down:"Locked down",minutes:"{count} min",none:"There is no door yet",none_advice:"In the settings, press “Add door”, and choose its reader and the output that releases its lock.",open:"Stands open",scheduled:"By its schedule",shut:"Shut",unlock:"Unlock",unlock_for:"For a time…",unlocked:"Unlocked",unlocked_until:"Until {time}",unreachable:"Its lock does not answer",until_locked:"Until somebody locks it"},exchange:{added_use:"Use that is added",at:"Exchanged at",book:"Book the exchange",book_anyway:"Book it anyway",counted:"The old meter by its counts",done:"The exchange was booked",final:"Final reading",final_reading:"Old meter's final reading, {unit}",first:"First reading",first_reading:"New meter's first reading, {unit}",in_use:"In use",left_out:"The use follows the pulses, so the difference between the two readings of the old meter is not booked. To book it, correct the use.",litres_per_pulse:"Litres per pulse of the new meter",new_begins:"The new meter begins at",none:"No exchange was entered.",old_ends:"The old meter ends at",preview:"Preview",pulses_per_gcal:"Pulses per Gcal of the new meter",pulses_per_kwh:"Pulses per kWh of the new meter",retold:"This corrects an exchange that was entered before, and adds no other meter.",same_hint:"Leave it empty if it is as before.",serial:"Serial number of the new meter",since:"From",succession:"Meters at this place",title:"Exchange the meter",transmitter:"Transmitter of the new meter",until:"Until",unusual:"That is far more than this meter usually counts. Check the readings and the time.",will_be_booked:"What will be booked"},frames:{content:"Meaning and bytes",filter:"Filter",filter_hint:"Any words or bytes",hide_repeats:"Hide repeats",message:"Message",no_line:"No device is on this line any more.",none:"No frame has passed yet",none_advice:"Frames appear here as they pass.",none_from_loggers:"A logger sends frames only when it calls, so press its button to see some.",pause:"Pause",paused:"Paused",resume:"Resume",seen:"Frames: {count}",skipped:"too fast to show: {count}",title:"Frames",watch:"Watch the frames"},groups:{add:"Add a group",ask_delete:"Delete the group {name}?",delete_text:"Its members ({count}) lose its doors at once.",edit:"Edit the group",group:"Group",members:"Members",name:"Name",none:"There is no group yet",none_advice:"A group gives the same doors to many people, such as all residents. Add one, and then put people in it.",schedule_hint:"Schedules are helpers, which you add in Home Assistant's settings.",title:"Groups"},lines:{address:"Address",battery_low:"Battery low",bus:"Bus",condition:"Status",device:"Device",faults_only:"Only with faults",good:"Working",line:"Polled line",listener:"Port that loggers call",none:"There is no device yet",none_advice:"Add a reader, a controller, a logger, a meter or a bus in the settings.",poor:"Poor line",replies:"Replies in five minutes",replies_damaged:"{count} damaged",replies_good:"{count} good",replies_late:"{count} late",replies_missing:"{count} missing",search_hint:"Line, device or address",silent:"Silent",waiting:"Waiting",waiting_detail:"It has not been heard yet, or what it is reached through is away."},log:{all_granted:"All openings",all_refused:"All refusals",by:"By {user}",card:"Card",changes:"Changes and alarms",door:"Door",event:"Event",give:"Give to…",none:"Nothing has been logged yet",none_advice:"Show a card at a door, and it appears here at once.",of_person:"Passages and changes",older:"Show older entries",passages:"At a door",person:"Person",time:"Time",title:"Access log"},many:{apply:"Apply",ask_delete:"Delete the selected people ({count})?",ask_text:"This takes effect at once, for all who are selected ({count}).",change:"Change…",done:"Done for all who were selected ({count})",give_door:"Give a door",join:"Add to a group",last_day:"Set the last day",leave:"Take out of a group",no_last_day:"Remove the last day",resume:"End the suspension",suspend:"Suspend",take_door:"Take a door away, unless a group gives it",title:"Change the selected people ({count})",what:"What to do"},meters:{account:"Account",area:"Area",ask_restore:"Bring this back?",ask_undo:"Undo this?",cost_last_month:"Cost last month",cost_this_month:"Cost this month",edit_details:"Edit the details",kind:"Kind",last_contact:"Last contact",last_month:"Last month",meter:"Meter",news:"What is new: {entries}.",no_area:"No area",no_other_entries:"Nothing else was entered.",none:"There is no meter yet",none_advice:"In the settings, press the gear of a logger or a receiver, and set up what it counts. Or import all meters from a spreadsheet.",other_entries:"Other entries",reading:"Reading",remarks:"Remarks",restore:"Bring back",review_text:"{entry}. The use and the cost are then worked out again.",search_hint:"Name, area, account or serial",serial:"Serial number",sort:"Sort by",this_month:"This month",total:"Meters: {count}",undo:"Undo",undone:"undone: {by}",verify_by:"Verify by",was_undone:"{entry} (undone)",with_remarks:"Only with remarks"},overview:{alarms:"Alarms",all_well:"Nothing needs attention",all_well_detail:"No alarm is raised, and no device has fallen silent. Whatever goes wrong will show here.",balance_less:"It has counted {amount} ({share} %) less than the meters behind it, from {start} to {end}",balance_more:"It has counted {amount} ({share} %) more than the meters behind it, from {start} to {end}",balances:"Balances that are off",batteries:"Low batteries",devices:"Silent devices and poor lines",doors:"Doors",repairs:"Repairs",unlocked_until:"Unlocked until {time}",verification:"Due for verification",verify_by:"Verify by {day}",verify_overdue:"Verification was due on {day}"},pages:{doors:"Doors",lines:"Lines",meters:"Meters",overview:"Overview",people:"People"},people:{add:"Add a person",any_time:"At any hour",ask_delete:"Delete {name}?",ask_suspend:"Suspend {name}?",ask_take_away:"Take access away?",delete_text:"Their cards stop working at once. The log keeps their passages. This cannot be undone.",details:"Details",device_disabled:"This person's device is disabled in Home Assistant, so no door opens for them. Enable it in the settings.",find_by_card:"Find by showing a card",find_by_card_text:"A door at that reader acts on the card as usual.",last_passage:"Last passage",name:"Name",new:"New person",newer_value:"It is now “{value}”. Save again to replace that.",nobody_found:"Nobody fits this search",none:"There is nobody yet",none_advice:"Add the first person, or import your list from a spreadsheet.",note:"Note",overtaken:"Somebody has changed this person since you began. Saving changes only what you have edited here.",own_doors:"Doors",own_doors_hint:"These come on top of the doors of their groups.",resume:"End the suspension",rights:"Groups and doors",schedule:"Schedule",schedule_hint:"It limits the doors that are ticked here. Each group has its own.",schedule_lost:"A deleted schedule, so never",search_hint:"Name, note or card number",standing:"Status",suspend:"Suspend",suspend_text:"No door opens for them until you end the suspension. They keep their cards.",take_away_text:"{name} will lose: {rights}.",total:"People: {count}",unsaved:"Not saved yet"},prices:{differ:"These meters have different prices now, as hot and cold water do: {prices}. All of them would get this one.",from:"Applies from",from_hint:"If you leave it empty, a first price holds for all time, and a later one from today.",hours_2:"Hours of the second zone",hours_3:"Hours of the third zone",none:"This meter has no price of its own.",present:"The price is {price} now.",price:"Price per {unit}, {currency}",price_2:"Price in a second zone",price_3:"Price in a third zone",set:"Set a price",set_many:"Set a price for the selected meters ({count})",title:"Prices",zones:"Other prices at some hours",zones_hint:"Write hours as 23:00-07:00. An empty field stays as it is, and a dash for the hours ends that zone."},sheets:{added:"Added",advice_meters:"Choose an XLSX or CSV file with a row for each meter. You will see what it changes before anything is saved.",advice_people:"Choose an XLSX or CSV file with a row for each person. You will see what it changes before anything is saved.",all_remarks:"Download all {count}",changed:"Changed",checking:"Checking the file…",choose:"Choose a file",choose_another:"Choose another file",column:"Column",csv:"CSV",done:"The file was imported.",errors:"The file has errors ({count}), so nothing was changed. Mend them, and choose it again.",export:"Export",file:"File",ignored_columns:"These columns are not read: {names}",ignored_sheets:"These sheets are not read: {names}",import:"Import",import_meters:"Import meters",import_people:"Import people",importing:"Importing… It goes on if you leave this page.",message:"Message",other_table:"The file has both people and meters. Import each on its own page.",preview:"Nothing has been saved yet. This is what the import will do.",remarks:"Remarks",renewed:"Something was changed after the first preview, so nothing was imported. Check this new one.",row:"Row",sample:"Sample",show_meters:"Show the meters",show_people:"Show the people",unchanged:"Unchanged",upload_failed:"The file could not be sent. Check its size and the connection, and choose it again.",will_be_added:"To be added",will_be_changed:"To be changed",will_be_unchanged:"Unchanged",xlsx:"Excel"},standings:{active:"Active",expired:"Expired",no_card:"No card",no_door:"No door",not_yet_valid:"Not valid yet",suspended:"Suspended"},statement:{ask_close:"Close this statement?",balance:"Balance",close:"Close the statement",close_text:"The statement from {start} to {end} is kept for the meters that are shown ({count}), and their next closed one begins at its end readings. This cannot be undone.",closed:"This is the closed statement. Each meter begins where its last closed one has ended.",closed_before:"A statement that ends on this day has been closed. These are the figures as they are now.",cost:"Cost",end_reading:"End reading",estimated:"≈ marks a figure that is estimated, as readings or a price are missing.",show_closed:"Show the closed one",show_open:"Show the present figures",start_reading:"Start reading",title:"Statement",use:"Use"},units:{gcal:"Gcal",kwh:"kWh",m3:"m³"},warnings:{continuous_flow:"Continuous flow",no_flow:"No flow",stopped:"Its device is not running",verify:"Due for verification"}};var l8={cards:{add:"Добавить карту",any_reader:"На любом считывателе",ask_withdraw:"Изъять карту {card}?",choose_person:"Выберите человека.",find_person:"Найти человека",give:"Выдать карту",give_title:"Выдать эту карту",give_to_new:"Выдать новому человеку",given:"Карта выдана: {name}",more_people:"И ещё {count}. Уточните поиск.",none:"У этого человека нет карт.",number:"Номер карты",number_hint:"Как напечатано на карте, например 0005733407 или 087,31775.",reader:"Считыватель",replace:"Заменить",replace_text:"Карта {card} сразу перестанет работать, а вместо неё будет выдана эта.",replace_title:"Заменить утерянную карту",seen:"Карта {card} поднесена к считывателю «{reader}».",show:"Считать карту",stop_waiting:"Не ждать",title:"Карты",waiting:"Поднесите карту к считывателю.",withdraw:"Изъять",withdraw_text:"Она сразу перестанет работать. Если её поднесут, в журнале будет видно, чья она была.",withdrawn_from:"Эта карта изъята. Прежний владелец: {name}."},chart:{day:"По дням",earlier:"Раньше",estimated:"Бледные столбцы — расчётные или неполные.",figures:"Показать числа",hour:"По часам",later:"Позже",month:"По месяцам",none:"За этот период нет показаний.",period:"Период",title:"Расход"},common:{actions:"Действия",all:"Все",and_more:"и ещё {count}",back:"Назад",bad_date:"Дата введена не полностью, или такого дня нет.",cancel:"Отмена",clear_filters:"Сбросить фильтры",close:"Закрыть",connection_lost:"Связь пропала раньше, чем пришёл ответ. Команда могла выполниться: проверьте страницу, когда связь вернётся.",count:"{count}",delete:"Удалить",download:"Скачать",edit:"Изменить",first_day:"Первый день",gone:"(переименовано или удалено)",just_now:"только что",last_day:"Последний день",loading:"Загрузка…",menu:"Боковая панель",next_page:"Следующая страница",not_sent:"Нет связи с Home Assistant, поэтому ничего не сделано.",nothing_found:"По этим условиям ничего не найдено",open_settings:"Открыть настройки",page:"Страница {page} из {pages}",previous_page:"Предыдущая страница",required:"Заполните это поле.",save:"Сохранить",saved:"Сохранено",search:"Поиск",select:"Выбрать: {name}",select_all:"Выбрать все ({count})",select_none:"Снять выбор",select_page:"Выбрать все на этой странице",selected:"Выбрано: {count}",selection:"Выбранные строки",settings:"Настройки",show_all:"Показать все ({count})",stale:"Нет связи с Home Assistant, данные на странице устарели. Она обновится сама.",today:"Сегодня",unauthorized:"Это может сделать только администратор.",unexpected:"Произошла ошибка. Подробности есть в журнале Home Assistant."},corrections:{add_reading:"Внести показание",amount:"Расход за этот период, {unit}",correct:"Исправить расход",correct_text:"Это значение заменит всё, что насчитано за период.",end:"По",none:"Исправлений и ручных показаний нет.",read_at:"Момент снятия",reading:"Показание, {unit}",reading_text:"Ручное показание заменяет данные устройства, пока с ним нет связи.",save_anyway:"Всё равно сохранить",start:"С",title:"Корректировки",too_much:"Добавится {amount} — намного больше обычного расхода. Проверьте значение и время."},doors:{ask_end_lockdown:"Снять запрет прохода?",ask_lock_down:"Запретить проход через дверь «{name}»?",ask_lock_down_all:"Запретить проход через все двери?",ask_unlock:"Открыть дверь «{name}» на время",disabled:"Деактивирована",door_forced:"Взломана",door_held_open:"Долго не закрыта",end_all:"Снять все запреты",end_lockdown:"Снять запрет",end_lockdown_text:"Карты снова будут открывать: {names}.",end_unlocks:"Эти двери сразу откроются по расписанию: {names}.",hours:"{count} ч",how_long:"На какое время",kept_unlocked:"Постоянно открыта",lock:"Запереть",lock_down:"Запретить",lock_down_all:"Запретить проход везде",lock_down_text:"Ни одна карта не сработает, пока администратор не снимет запрет. Кнопки выхода продолжат работать.",locked:"Заперта",locked_down:"Проход запрещён",minutes:"{count} мин",none:"Дверей пока нет",none_advice:"В настройках нажмите «Добавить дверь» и выберите считыватель и выход, который управляет замком.",open:"Не закрыта",scheduled:"По расписанию",shut:"Закрыта",unlock:"Открыть",unlock_for:"На время…",unlocked:"Отперта",unlocked_until:"До {time}",unreachable:"Замок не отвечает",until_locked:"Пока её не запрут"},exchange:{added_use:"Добавится к расходу",at:"Момент замены",book:"Записать замену",book_anyway:"Всё равно записать",counted:"Старый счётчик по данным устройства",done:"Замена записана",final:"Конечное показание",final_reading:"Конечное показание старого, {unit}",first:"Начальное показание",first_reading:"Начальное показание нового, {unit}",in_use:"Работает",left_out:"Расход считается по импульсам, поэтому разница между двумя показаниями старого счётчика не учитывается. Чтобы учесть её, исправьте расход.",litres_per_pulse:"Литров на импульс у нового счётчика",new_begins:"Начальное показание нового",none:"Замен не было.",old_ends:"Конечное показание старого",preview:"Проверить",pulses_per_gcal:"Импульсов на Гкал у нового счётчика",pulses_per_kwh:"Импульсов на кВт·ч у нового счётчика",retold:"Это исправит уже записанную замену, ещё один счётчик не добавится.",same_hint:"Оставьте пустым, если не изменилось.",serial:"Заводской номер нового счётчика",since:"С",succession:"Счётчики на этом месте",title:"Заменить счётчик",transmitter:"Передатчик нового счётчика",until:"По",unusual:"Это намного больше обычного расхода. Проверьте показания и время.",will_be_booked:"Что будет записано"},frames:{content:"Содержание и байты",filter:"Фильтр",filter_hint:"Любые слова или байты",hide_repeats:"Скрыть повторы",message:"Сообщение",no_line:"На этой линии больше нет устройств.",none:"Кадров пока не было",none_advice:"Кадры появляются здесь по мере обмена.",none_from_loggers:"УСПД передаёт кадры только во время сеанса связи. Чтобы увидеть их, нажмите кнопку на нём.",pause:"Пауза",paused:"На паузе",resume:"Продолжить",seen:"Кадров: {count}",skipped:"не показано из-за скорости: {count}",title:"Кадры",watch:"Смотреть кадры"},groups:{add:"Добавить группу",ask_delete:"Удалить группу «{name}»?",delete_text:"Её участники ({count}) сразу потеряют доступ к её дверям.",edit:"Изменить группу",group:"Группа",members:"Участники",name:"Название",none:"Групп пока нет",none_advice:"Группа даёт одни и те же двери многим людям, например всем жильцам. Добавьте группу, а затем включите в неё людей.",schedule_hint:"Расписания создаются в настройках Home Assistant, среди вспомогательных элементов.",title:"Группы"},lines:{address:"Адрес",battery_low:"Батарея разряжена",bus:"Шина",condition:"Состояние",device:"Устройство",faults_only:"Только с неполадками",good:"На связи",line:"Линия с опросом",listener:"Порт для входящих подключений УСПД",none:"Устройств пока нет",none_advice:"Добавьте в настройках считыватель, контроллер, УСПД, счётчик или шину.",poor:"Плохая связь",replies:"Ответы за пять минут",replies_damaged:"искажённых: {count}",replies_good:"верных: {count}",replies_late:"с опозданием: {count}",replies_missing:"пропущено: {count}",search_hint:"Линия, устройство или адрес",silent:"Нет связи",waiting:"Ожидание",waiting_detail:"Ещё не выходило на связь, или нет связи с устройством, через которое оно подключено."},log:{all_granted:"Все проходы",all_refused:"Все отказы",by:"Пользователь: {user}",card:"Карта",changes:"Изменения и тревоги",door:"Дверь",event:"Событие",give:"Выдать…",none:"Записей пока нет",none_advice:"Поднесите карту к считывателю двери, и запись сразу появится здесь.",of_person:"Проходы и изменения",older:"Показать более ранние записи",passages:"У двери",person:"Человек",time:"Время",title:"Журнал проходов"},many:{apply:"Применить",ask_delete:"Удалить выбранных людей ({count})?",ask_text:"Изменение сразу вступит в силу для всех выбранных ({count}).",change:"Изменить…",done:"Выполнено для всех выбранных ({count})",give_door:"Дать доступ к двери",join:"Добавить в группу",last_day:"Задать последний день",leave:"Убрать из группы",no_last_day:"Убрать последний день",resume:"Возобновить доступ",suspend:"Приостановить доступ",take_door:"Убрать дверь, если её не даёт группа",title:"Изменить выбранных людей ({count})",what:"Что сделать"},meters:{account:"Лицевой счёт",area:"Помещение",ask_restore:"Вернуть эту запись?",ask_undo:"Отменить эту запись?",cost_last_month:"Стоимость за прошлый месяц",cost_this_month:"Стоимость за этот месяц",edit_details:"Изменить данные",kind:"Ресурс",last_contact:"Последняя связь",last_month:"Прошлый месяц",meter:"Счётчик",news:"Что изменилось: {entries}.",no_area:"Без помещения",no_other_entries:"Других записей нет.",none:"Счётчиков пока нет",none_advice:"В настройках нажмите шестерёнку у УСПД или приёмника и укажите, что он считает. Или импортируйте все счётчики из таблицы.",other_entries:"Прочие записи",reading:"Показание",remarks:"Примечания",restore:"Вернуть",review_text:"{entry}. Расход и стоимость будут пересчитаны.",search_hint:"Название, помещение, счёт",serial:"Заводской номер",sort:"Сортировка",this_month:"Этот месяц",total:"Счётчиков: {count}",undo:"Отменить запись",undone:"отменено: {by}",verify_by:"Поверка до",was_undone:"{entry} (отменено)",with_remarks:"Только с примечаниями"},overview:{alarms:"Тревоги",all_well:"Всё в порядке",all_well_detail:"Тревог нет, связь с устройствами не потеряна. Если что-то случится, это появится здесь.",balance_less:"Насчитал на {amount} ({share} %) меньше подчинённых счётчиков за период {start} – {end}",balance_more:"Насчитал на {amount} ({share} %) больше подчинённых счётчиков за период {start} – {end}",balances:"Небаланс",batteries:"Разряженные батареи",devices:"Нет связи или плохая связь",doors:"Двери",repairs:"Исправления",unlocked_until:"Отперта до {time}",verification:"Пора на поверку",verify_by:"Поверка до {day}",verify_overdue:"Срок поверки истёк {day}"},pages:{doors:"Двери",lines:"Линии",meters:"Счётчики",overview:"Обзор",people:"Люди"},people:{add:"Добавить человека",any_time:"В любое время",ask_delete:"Удалить человека «{name}»?",ask_suspend:"Приостановить доступ для «{name}»?",ask_take_away:"Убрать доступ?",delete_text:"Карты сразу перестанут работать. Проходы останутся в журнале. Отменить удаление нельзя.",details:"Данные",device_disabled:"Устройство этого человека деактивировано в Home Assistant, поэтому двери для него не открываются. Активируйте его в настройках.",find_by_card:"Найти по карте",find_by_card_text:"Дверь у этого считывателя сработает на карту как обычно.",last_passage:"Последний проход",name:"Имя",new:"Новый человек",newer_value:"Сейчас там «{value}». Сохраните ещё раз, чтобы заменить это значение.",nobody_found:"Никто не найден",none:"Людей пока нет",none_advice:"Добавьте первого человека или импортируйте список из таблицы.",note:"Примечание",overtaken:"Пока вы редактировали, данные этого человека изменил кто-то ещё. Сохранится только то, что изменили вы.",own_doors:"Двери",own_doors_hint:"В дополнение к дверям выбранных групп.",resume:"Возобновить доступ",rights:"Группы и двери",schedule:"Расписание",schedule_hint:"Действует для отмеченных здесь дверей. У каждой группы расписание своё.",schedule_lost:"Удалённое расписание: доступа нет",search_hint:"Имя, примечание или номер карты",standing:"Состояние",suspend:"Приостановить",suspend_text:"Двери не будут открываться, пока вы не возобновите доступ. Карты остаются за человеком.",take_away_text:"У «{name}» больше не будет: {rights}.",total:"Человек: {count}",unsaved:"Ещё не сохранено"},prices:{differ:"Сейчас у этих счётчиков разные цены, как у горячей и холодной воды: {prices}. Все они получат одну новую цену.",from:"Действует с",from_hint:"Если не указать дату, первая цена действует за всё время, а следующая — с сегодняшнего дня.",hours_2:"Часы второй зоны",hours_3:"Часы третьей зоны",none:"У этого счётчика нет своей цены.",present:"Сейчас цена {price}.",price:"Цена за {unit}, {currency}",price_2:"Цена во второй зоне",price_3:"Цена в третьей зоне",set:"Задать цену",set_many:"Задать цену выбранным счётчикам ({count})",title:"Цены",zones:"Цены по зонам суток",zones_hint:"Часы пишутся как 23:00-07:00. Пустое поле ничего не меняет, а прочерк вместо часов убирает зону."},sheets:{added:"Добавлено",advice_meters:"Выберите файл XLSX или CSV, где на каждый счётчик есть строка. Перед сохранением вы увидите, что изменится.",advice_people:"Выберите файл XLSX или CSV, где на каждого человека есть строка. Перед сохранением вы увидите, что изменится.",all_remarks:"Скачать весь список ({count})",changed:"Изменено",checking:"Файл проверяется…",choose:"Выбрать файл",choose_another:"Выбрать другой файл",column:"Столбец",csv:"CSV",done:"Файл импортирован.",errors:"В файле есть ошибки ({count}), поэтому ничего не изменено. Исправьте их и выберите файл снова.",export:"Экспорт",file:"Файл",ignored_columns:"Эти столбцы не читаются: {names}",ignored_sheets:"Эти листы не читаются: {names}",import:"Импорт",import_meters:"Импорт счётчиков",import_people:"Импорт людей",importing:"Идёт импорт… Он продолжится, даже если уйти с этой страницы.",message:"Сообщение",other_table:"В файле есть и люди, и счётчики. Каждый список импортируется на своей странице.",preview:"Пока ничего не сохранено. Вот что сделает импорт.",remarks:"Замечания",renewed:"После первой проверки данные изменились, поэтому ничего не импортировано. Посмотрите новый результат.",row:"Строка",sample:"Образец",show_meters:"Показать счётчики",show_people:"Показать людей",unchanged:"Без изменений",upload_failed:"Не удалось отправить файл. Проверьте его размер и связь, затем выберите его снова.",will_be_added:"Будет добавлено",will_be_changed:"Будет изменено",will_be_unchanged:"Без изменений",xlsx:"Excel"},standings:{active:"Есть доступ",expired:"Срок истёк",no_card:"Нет карты",no_door:"Нет дверей",not_yet_valid:"Срок не начался",suspended:"Приостановлен"},statement:{ask_close:"Закрыть ведомость?",balance:"Небаланс",close:"Закрыть ведомость",close_text:"Ведомость за период {start} – {end} сохранится для показанных счётчиков ({count}), а следующая закрытая начнётся с её конечных показаний. Отменить это нельзя.",closed:"Это закрытая ведомость. Каждый счётчик начинается с показания, которым закончилась предыдущая закрытая.",closed_before:"Ведомость на эту дату уже закрыта. Здесь показаны текущие данные.",cost:"Стоимость",end_reading:"Конечное показание",estimated:"Знаком ≈ отмечены расчётные значения: не хватает показаний или цены.",show_closed:"Показать закрытую",show_open:"Показать текущие данные",start_reading:"Начальное показание",title:"Ведомость",use:"Расход"},units:{gcal:"Гкал",kwh:"кВт·ч",m3:"м³"},warnings:{continuous_flow:"Непрерывный расход",no_flow:"Нет расхода",stopped:"Устройство не запущено",verify:"Пора на поверку"}};var ZH={en:d8,ru:l8},h5="en";function m8(e){h5=e.startsWith("ru")?"ru":"en"}function i(e,C={}){let[H="",V=""]=e.split(".");return(ZH[h5][H]?.[V]??"").replace(/\{(\w+)\}/g,(t,a)=>{let M=C[a]??"";return typeof M=="number"?M.toLocaleString(h5):M})}var y7=e=>e.toLowerCase().replaceAll("ё","е"),j4=e=>y7(e).split(/\s+/).filter(Boolean);function k7(e,C,H){let V=j4(C).map(M=>M.replace(/[\\^$.*+?()[\]{}|]/g,"\\$&"));if(!V.length)return e;let L=M=>/^\d{1,4}$/.test(M),r=V.map(M=>L(M)?`(?:^|\\D)0*${M}(?!\\d)`:M),t=V.map((M,s)=>s&&L(M)?`${V[s-1]}[ .,#№-]*0*${M}(?!\\d)`:r[s]),a=e.map(M=>y7(H(M).join(" ")));for(let M of[t,r,V]){let s=M.map((m="")=>new RegExp(m)),A=e.filter((m,u)=>s.every(Z=>Z.test(a[u]??"")));if(A.length)return A}return[]}var gH=1e3,M1=class e extends Error{constructor(H,V="",L=[],r={}){super(H);this.code=V;this.fields=L;this.facts=r}static of(H){if(H instanceof e)return H;let{message:V="",code:L,fields:r,facts:t}=H??{};return r?new e(V,L,r,t):L==="unauthorized"?new e(i("common.unauthorized"),L):b.isLive?(console.error(H),new e(i("common.unexpected"))):new e(i("common.connection_lost"),"offline")}},K4=class{constructor(){this.isLive=!1;this.isStale=!1;this.listeners=new Set;this.epoch=0;this.connect=()=>{clearTimeout(this.retry),this.stopNews?.(),this.stopNews=this.subscribe("overview/news",{},({topics:C})=>{this.isLive||this.setLive(!0);for(let H of C)this.tell(H)},()=>{this.setLive(!1),this.retry=setTimeout(this.connect,gH)})};this.lose=()=>{this.epoch+=1,this.setLive(!1)}}start(){this.hass.connection.addEventListener("ready",this.connect),this.hass.connection.addEventListener("disconnected",this.lose),this.connect()}stop(){this.hass.connection.removeEventListener("ready",this.connect),this.hass.connection.removeEventListener("disconnected",this.lose),clearTimeout(this.retry),this.stopNews?.(),this.isLive=this.isStale=!1}listen(C){return this.listeners.add(C),()=>this.listeners.delete(C)}tell(C){for(let H of[...this.listeners])H(C)}async read(C,H={}){if(!this.isLive)throw new M1(i("common.not_sent"),"offline");try{return await this.hass.connection.sendMessagePromise(A8(C,H))}catch(V){throw M1.of(V)}}async change(C,H={}){try{return await this.read(C,H)}finally{this.tell("all")}}subscribe(C,H,V,L){let r=this.epoch,t=!0,a=this.hass.connection.subscribeMessage(M=>{t&&("error"in M?L(M1.of(M.error)):V(M))},A8(C,H),{resubscribe:!1});return a.catch(M=>t&&L(M1.of(M))),()=>{t&&(t=!1,a.then(M=>r===this.epoch?M():void 0).catch(()=>{}))}}setLive(C){this.isLive=C,this.isStale=!C,this.tell("status"),C&&this.tell("all")}};function A8(e,C){return{...C,type:`fieldlink/${e}`,language:h5}}var b=new K4;var fH=60,i1=class{constructor(C,H,V={}){this.host=C;this.command=H;this.source=V;this.asked="";this.answered="";this.readings=0;this.isBusy=!1;this.isDue=!1;this.readSoon=()=>{this.isBusy?this.isDue=!0:document.hidden||this.read()};C.addController(this)}get isCurrent(){return this.answered===this.wanted}get wanted(){return JSON.stringify(this.source.fields?.()??{})}hostConnected(){this.asked="",document.addEventListener("visibilitychange",this.readSoon),this.stopListening=b.listen(C=>{C==="all"?this.read():this.source.topics?.some(H=>H===C)&&this.readSoon()}),this.host.requestUpdate()}hostDisconnected(){document.removeEventListener("visibilitychange",this.readSoon),this.stopListening?.(),this.stopListening=void 0,this.readings+=1,clearTimeout(this.timer)}hostUpdate(){this.wanted!==this.asked&&this.read()}async read(){if(!this.stopListening||!b.isLive)return;let{fields:C,onValue:H,every:V=fH,rest:L=0}=this.source,r=++this.readings;clearTimeout(this.timer),this.asked=this.wanted,this.isBusy=!0,this.isDue=!1;let t=await b.read(this.command,C?.()).catch(M1.of);r===this.readings&&(b.isLive&&(this.answered=this.asked),t instanceof M1?t.code!=="offline"&&(this.value=void 0,this.failure=t):(this.value=t,this.failure=void 0,H?.(t)),this.host.requestUpdate(),this.timer=setTimeout(()=>{this.isBusy=!1,this.timer=setTimeout(this.readSoon,this.isDue?0:V*1e3)},L*1e3))}};var q4="/fieldlink";function R5(){return location.pathname.slice(q4.length).replace(/^\/|\/$/g,"")}var X4=()=>location.pathname.startsWith(q4);function t1(e){return new URLSearchParams(location.search).get(e)??""}function Y2(...e){return Object.fromEntries(e.map(C=>[C,t1(C)]))}function n1(e,C={}){let H=Object.entries(C).filter(L=>!!L[1]),V=new URLSearchParams(H).toString();return[[q4,e].filter(Boolean).join("/"),V].filter(Boolean).join("?")}var p8=new Map;function Y4(){X4()&&p8.set(R5(),location.pathname+location.search)}var N2=e=>p8.get(e)??n1(e);function d5(e,{replace:C=!1}={}){C?history.replaceState(history.state,"",e):history.pushState(null,"",e),window.dispatchEvent(new CustomEvent("location-changed",{detail:{replace:C}}))}function k2(e){let C=Object.fromEntries(new URLSearchParams(location.search));d5(n1(R5(),{...C,...e}),{replace:!0})}function U3(e){let C=new AbortController;for(let H of["location-changed","popstate"])window.addEventListener(H,e,{signal:C.signal});return()=>C.abort()}function F5(e){Object.assign(document.createElement("a"),{href:e,target:"_blank",download:""}).click()}var s1=class extends s5{connectedCallback(){super.connectedCallback(),this.stopFollowing=U3(()=>this.requestUpdate())}disconnectedCallback(){super.disconnectedCallback(),this.stopFollowing?.()}createRenderRoot(){return this}},d1=e=>C=>{customElements.get(e)||customElements.define(e,C)};var c8=(e,C,H)=>{let V=new Map;for(let L=C;L<=H;L++)V.set(e[L],L);return V},p2=I3(class extends P5{constructor(e){if(super(e),e.type!==v5.CHILD)throw Error("repeat() can only be used in text expressions")}dt(e,C,H){let V;H===void 0?H=C:C!==void 0&&(V=C);let L=[],r=[],t=0;for(let a of e)L[t]=V?V(a,t):t,r[t]=H(a,t),t++;return{values:r,keys:L}}render(e,C,H){return this.dt(e,C,H).values}update(e,[C,H,V]){let L=n8(e),{values:r,keys:t}=this.dt(C,H,V);if(!Array.isArray(L))return this.ut=t,r;let a=this.ut??=[],M=[],s,A,m=0,u=L.length-1,Z=0,x=r.length-1;for(;m<=u&&Z<=x;)if(L[m]===null)m++;else if(L[u]===null)u--;else if(a[m]===t[Z])M[Z]=B5(L[m],r[Z]),m++,Z++;else if(a[u]===t[x])M[x]=B5(L[u],r[x]),u--,x--;else if(a[m]===t[x])M[x]=B5(L[m],r[x]),$3(e,M[x+1],L[m]),m++,x--;else if(a[u]===t[Z])M[Z]=B5(L[u],r[Z]),$3(e,L[m],L[u]),u--,Z++;else if(s===void 0&&(s=c8(t,Z,x),A=c8(a,m,u)),s.has(a[m]))if(s.has(a[u])){let w=A.get(t[Z]),D=w!==void 0?L[w]:null;if(D===null){let R=$3(e,L[m]);B5(R,r[Z]),M[Z]=R}else M[Z]=B5(D,r[Z]),$3(e,L[m],D),L[w]=null;Z++}else w7(L[u]),u--;else w7(L[m]),m++;for(;Z<=x;){let w=$3(e,M[x+1]);B5(w,r[Z]),M[Z++]=w}for(;m<=u;){let w=L[m++];w!==null&&w7(w)}return this.ut=t,N3(e,M),a2}});var D5="—",u8={time:{hour:"numeric",minute:"2-digit"},precise:{hour:"2-digit",minute:"2-digit",second:"2-digit",fractionalSecondDigits:3},second:{hour:"numeric",minute:"2-digit",second:"2-digit"},day:{dateStyle:"medium"},moment:{dateStyle:"medium",timeStyle:"short"},dayOfMonth:{day:"numeric"},weekday:{weekday:"short",day:"numeric",month:"short"},month:{month:"long",year:"numeric"},shortMonth:{month:"short"},year:{year:"numeric"}},SH={"m³":"units.m3",kWh:"units.kwh",Gcal:"units.gcal"},_H={12:"h12",24:"h23"},wH=[["day",86400],["hour",3600],["minute",60]],J4=new Map;function i3(e,C){let{hass:H}=b,V=H.language.startsWith(h5)?H.language:"en-GB",{time_zone:L,currency:r}=H.config,t=[e,V,H.locale.time_format,L,r].join();return J4.has(t)||J4.set(t,C(V)),J4.get(t)}function Z1(e,C="moment"){if(e===null)return D5;let{config:H,locale:V}=b.hass,L=C==="precise"?"h23":_H[V.time_format],r={...u8[C],timeZone:H.time_zone,hourCycle:L};return i3(C,t=>new Intl.DateTimeFormat(t,r)).format(e*1e3)}function J2(e){let C={...u8.day,timeZone:"UTC"};return i3("date",H=>new Intl.DateTimeFormat(H,C)).format(new Date(e))}function G3(e=Date.now()/1e3){let C={dateStyle:"short",timeStyle:"short"},H=b.hass.config.time_zone;return i3("iso",()=>new Intl.DateTimeFormat("sv",{...C,timeZone:H})).format(e*1e3).replace(" ","T")}var b2=e=>G3(e).slice(0,10),b7=e=>Z1(e,b2(e)===b2()?"time":"moment");function E5(e){if(e===null)return D5;let C=Date.now()/1e3-e,[H,V]=wH.find(([,r])=>C>=r)??[];return H?i3("ago",r=>new Intl.RelativeTimeFormat(r,{style:"short"})).format(-Math.floor(C/V),H):i("common.just_now")}function z3(e,C=0){let H={minimumFractionDigits:C,maximumFractionDigits:3},V=i3(`number${C}`,L=>new Intl.NumberFormat(L,H));return e===null?D5:V.format(e)}function Q3(e){let C=SH[e??""];return C?i(C):e??""}function F1(e,C){return e===null?D5:`${z3(e,3)} ${Q3(C)}`.trim()}function o3(e){let{currency:C}=b.hass.config,H={style:"currency",currency:C,currencyDisplay:"narrowSymbol"},V=i3("money",L=>new Intl.NumberFormat(L,H));return e===null?D5:V.format(e)}var x5=(e,C)=>C&&e!==D5?`≈ ${e}`:e;function I5(e,C){return i3("order",H=>new Intl.Collator(H,{numeric:!0})).compare(e,C)}var W2="/config/integrations/integration/fieldlink",j3=e=>`/config/devices/device/${e}`;var yH={good:M7,warning:F4,bad:F4,plain:T6};function c2(e){return p`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${e} /></svg>`}function W(e,C,H={}){return p`<button
    type="button"
    class="button ${H.kind??""}"
    aria-label=${H.of?`${e}: ${H.of}`:h}
    aria-disabled=${H.disabled?"true":h}
    @click=${()=>H.disabled||C()}
  >${H.icon?c2(H.icon):h}${e}</button>`}function N1(e,C,H={}){return p`<a
    class="button ${H.kind??""}"
    href=${C}
    aria-label=${H.of?`${e}: ${H.of}`:h}
  >${H.icon?c2(H.icon):h}${e}</a>`}function a3(e,C,H){return p`<button
    type="button"
    class="button quiet round"
    aria-label=${e}
    title=${e}
    aria-disabled=${H?h:"true"}
    @click=${H}
  >${c2(C)}</button>`}function G1(e,C="plain"){return p`<span class="chip ${C}">${e}</span>`}function J(e,C="bad"){return p`<p class="notice ${C}" role=${C==="bad"?"alert":"status"}>
    ${c2(yH[C])}<span>${e}</span>
  </p>`}function $1(e,C=h,H){let V=p`<a class="button quiet round" href=${H??""} aria-label=${i("common.back")}>
    ${c2(f6)}
  </a>`;return p`<div class="heading">
    <div class="title">${H?V:h}<h1>${e}</h1></div>
    <div class="actions">${C}</div>
  </div>`}function u2(e,C,H=h){return p`<section class="card" aria-label=${e}>
    <div class="heading"><h2>${e}</h2><div class="actions">${H}</div></div>
    ${C}
  </section>`}function W1(e,C,H="",V=h){return p`<div class="empty">
    ${c2(e)}
    <p class="strong">${C}</p>
    ${H?p`<p class="muted">${H}</p>`:h}
    <div class="actions">${V}</div>
  </div>`}function k1(e,C){return e.failure?J(e.failure.message):e.value!==void 0?C(e.value):p`<p class="loading" role="status">${i("common.loading")}</p>`}function e9(e,C,H){if(C<2)return h;let V=L=>L>=0&&L<C?()=>H(L):void 0;return p`<div class="pager">
    ${a3(i("common.previous_page"),n7,V(e-1))}
    <span>${i("common.page",{page:e+1,pages:C})}</span>
    ${a3(i("common.next_page"),F3,V(e+1))}
  </div>`}function $5(e,C,H,V){let L=Math.ceil(e.length/C),r=Math.max(0,Math.min(H||0,L-1));return[e.slice(r*C,(r+1)*C),e9(r,L,V)]}function Z5(e){return p`<dl class="facts">
    ${e.map(([C,H])=>H?p`<div><dt>${C}</dt><dd>${H}</dd></div>`:h)}
  </dl>`}function U2(e,C){return(C??[]).filter(({id:H})=>e.includes(H)).map(({name:H})=>H)}var R0=class{constructor(C){this.data=new FormData(C)}text(C){return String(this.data.get(C)??"")}list(C){return this.data.getAll(C).map(String)}all(){return Object.fromEntries([...this.data.keys()].map(C=>[C,this.text(C)]))}},kH=0,K3=class{constructor(C){this.host=C;this.isBusy=!1;this.id=`form${++kH}`}async submit(C,H){if(C.preventDefault(),this.isBusy)return!1;let V=C.target;this.show(void 0),this.isBusy=!0;try{return bH(V),await H(new R0(V)),!0}catch(L){let r=M1.of(L),t=r.fields.find(M=>V.elements.namedItem(M));this.show(r,t);let a=V.querySelector(`[name="${t}"]`);return a?.closest("details")?.setAttribute("open",""),a?.focus(),await this.host.updateComplete,V.querySelector("[role=alert]")?.scrollIntoView({block:"nearest"}),!1}finally{this.release()}}release(){this.isBusy=!1,this.host.requestUpdate()}show(C,H){this.failure=C,this.atFault=H,this.host.requestUpdate()}banner(){return this.failure&&!this.atFault?J(this.failure.message):h}submitButton(C,H="primary"){return p`<button class="button ${H}" aria-disabled=${this.isBusy?"true":h}>
      ${C}
    </button>`}input(C,H,V={}){let{type:L="text",value:r="",required:t=!1}=V,a=`${this.id}-${C}`,M=this.atFault===C?"true":h,s=L==="lines"?p`<textarea id=${a} name=${C} rows="2" .defaultValue=${r}
            aria-invalid=${M} aria-describedby="${a}-notes"></textarea>`:p`<input id=${a} name=${C} value=${r} ?required=${t} autocomplete="off"
            type=${L==="decimal"?"text":L}
            inputmode=${L==="decimal"?"decimal":h}
            aria-invalid=${M} aria-describedby="${a}-notes" />`;return this.labelled(C,H,s,V.hint)}select(C,H,V,L={}){let r=`${this.id}-${C}`,t=({id:M,name:s})=>p`<option value=${M} ?selected=${M===L.value}>${s}</option>`,a=p`<select id=${r} name=${C} aria-describedby="${r}-notes"
      aria-invalid=${this.atFault===C?"true":h}>
      ${p2(V,({id:M})=>M,t)}
    </select>`;return this.labelled(C,H,a,L.hint)}ticks(C,H,V,L,r=""){let t=({id:a,name:M})=>p`<label class="tick">
      <input type="checkbox" name=${C} value=${a} ?checked=${L.includes(a)} />${M}
    </label>`;return p`<fieldset class="field" aria-describedby="${this.id}-${C}-notes">
      <legend>${H}</legend>
      <div class="tick-list">${p2(V,({id:a})=>a,t)}</div>
      ${this.notes(C,r)}
    </fieldset>`}labelled(C,H,V,L=""){return p`<div class="field">
      <label for="${this.id}-${C}">${H}</label>${V}${this.notes(C,L)}
    </div>`}notes(C,H){let V=this.atFault===C?this.failure?.message:"";return p`<div id="${this.id}-${C}-notes" class="notes">
      ${V?p`<span class="error" role="alert">${V}</span>`:h}
      ${H?p`<span class="muted">${H}</span>`:h}
    </div>`}};function bH(e){for(let{validity:C,name:H,required:V,value:L}of e.querySelectorAll("input")){if(C.badInput)throw new M1(i("common.bad_date"),"",[H]);if(V&&!L.trim())throw new M1(i("common.required"),"",[H])}}var g5=Symbol("stay"),C9=800,OH=6e3,O7=class extends s1{constructor(){super(...arguments);this.form=new K3(this);this.isDone=!1}close(H=!1){this.isDone=H,this.querySelector("dialog")?.close()}connectedCallback(){super.connectedCallback(),this.form.isBusy=!!this.spec.isDanger}firstUpdated(){this.querySelector("dialog")?.showModal(),this.spec.isDanger&&setTimeout(()=>this.form.release(),C9/2)}render(){let{title:H,body:V,action:L,isDanger:r,onInput:t}=this.spec,a=typeof L=="function"?L():L,M=W(i(a?"common.cancel":"common.close"),()=>this.close(),{kind:"quiet"});return p`<dialog aria-label=${H} @close=${this.closed}>
      <form
        novalidate
        @submit=${this.submit}
        @input=${()=>{t?.(),this.requestUpdate()}}
      >
        <h2>${H}</h2>
        ${V(this)} ${this.form.banner()}
        <div class="actions">
          ${M} ${a?this.form.submitButton(a,r?"danger filled":"primary"):h}
        </div>
      </form>
    </dialog>`}submit(H){this.form.submit(H,async V=>{try{if(await this.spec.submit?.(V)!==g5)return this.close(!0);this.requestUpdate(),await this.updateComplete,this.querySelector("form")?.scrollIntoView({block:"end"}),await new Promise(L=>setTimeout(L,C9))}catch(L){throw this.isConnected||e5(M1.of(L).message),L}})}closed(){this.remove(),this.isDone&&setTimeout(H9,C9),this.onClose(this.isDone)}};O7=E([d1("fieldlink-dialog")],O7);var q3={},v8;function D1(e){return new Promise(C=>{let H=Object.assign(document.createElement("fieldlink-dialog"),{spec:e,onClose:C});q3.root?.querySelector(".dialogs")?.append(H)})}function i2(e,C,H,V){return D1({title:e,body:()=>p`<p>${C}</p>`,action:H,submit:V,isDanger:!0})}function H9(){document.activeElement===document.body&&q3.root?.querySelector("main")?.focus({preventScroll:!0})}function V9(){for(let e of q3.root?.querySelectorAll("dialog")??[])e.close()}function e5(e){let C=q3.root?.querySelector(".toast");C?.replaceChildren(e),clearTimeout(v8),v8=setTimeout(()=>C?.replaceChildren(),OH)}async function C5(e,C){try{await C()}catch(H){await D1({title:e,body:()=>p`<p role="alert">${M1.of(H).message}</p>`})}}var X3=I3(class extends P5{constructor(e){if(super(e),e.type!==v5.PROPERTY&&e.type!==v5.ATTRIBUTE&&e.type!==v5.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!M8(e))throw Error("`live` bindings can only contain a single expression")}render(e){return e}update(e,[C]){if(C===a2||C===h)return C;let H=e.element,V=e.name;if(e.type===v5.PROPERTY){if(C===H[V])return a2}else if(e.type===v5.BOOLEAN_ATTRIBUTE){if(!!C===H.hasAttribute(V))return a2}else if(e.type===v5.ATTRIBUTE&&H.getAttribute(V)===C+"")return a2;return N3(e),C}});var h8="?";function L9(e,C){k2({[e]:C,page:""})}function n2(e,C,H={}){let{type:V="search",hint:L,usual:r="",failure:t}=H,a=V==="date"&&t1(e)===h8,M=t?.fields.includes(e)?t.message:"",s=a?i("common.bad_date"):M,A=({target:m})=>{let u=m.validity.valid&&(m.value||!r)?m.value:h8;u!==(t1(e)||r)&&L9(e,u)};return p`<div class="field ${V}">
    <label for="filter-${e}">${C}</label>
    <input
      id="filter-${e}"
      type=${V}
      min=${V==="date"?"2000-01-01":h}
      max=${V==="date"?"2099-12-31":h}
      placeholder=${L??h}
      autocomplete="off"
      aria-invalid=${s?"true":h}
      .value=${a?a2:X3(t1(e)||r)}
      @input=${A}
      @keyup=${A}
    />
    ${s?p`<span class="error" role="alert">${s}</span>`:h}
  </div>`}function g2(e,C,H,V){let L=({id:s,name:A})=>p`<option value=${s} .selected=${X3(s===t1(e))}>${A}</option>`,r=s=>"id"in s?L(s):p`<optgroup label=${s.name}>${s.choices.map(L)}</optgroup>`,t=V.flatMap(s=>"id"in s?s:s.choices),M=t1(e)&&t.every(({id:s})=>s!==t1(e))?[{id:t1(e),name:i("common.gone")}]:[];return p`<div class="field">
    <label for="filter-${e}">${C}</label>
    <select
      id="filter-${e}"
      @change=${({target:s})=>L9(e,s.value)}
    >
      ${[{id:"",name:H},...M,...V].map(r)}
    </select>
  </div>`}function Y3(e,C){let H=({target:V})=>L9(e,V.checked?"1":"");return p`<label class="tick">
    <input type="checkbox" .checked=${!!t1(e)} @change=${H} />${C}
  </label>`}var J3=()=>Math.max(0,Number.parseInt(t1("page"),10)-1||0),e0=e=>k2({page:e?`${e+1}`:""});var TH=8,C0=class{constructor(C){this.host=C;this.ids=new Set;this.names=new Map}set(C,H){for(let V of C)H?this.ids.add(V):this.ids.delete(V);this.host.requestUpdate()}replace(C){this.ids.clear(),this.set(C,!0)}keepOnly(C){let H=new Set(this.ids.size?C:[]);for(let V of this.ids)H.has(V)||this.ids.delete(V)}clear(){this.replace([])}summary(){let C=[...this.ids].flatMap(V=>this.names.get(V)??[]).slice(0,TH),H=this.ids.size-C.length;return[...C,...H?[i("common.and_more",{count:H})]:[]].join(", ")}bar(C,H,V){return this.ids.size?p`<div class="selection" role="region" aria-label=${i("common.selection")}>
      <span class="strong" role="status">${i("common.selected",{count:this.ids.size})}</span>
      ${W(i("common.select_all",{count:C}),H,{kind:"quiet"})}
      ${W(i("common.select_none"),()=>this.clear(),{kind:"quiet"})}
      <div class="actions">${V}</div>
    </div>`:h}tick(C,H){let V=C.filter(L=>this.ids.has(L)).length;return p`<input
      type="checkbox"
      aria-label=${H}
      .checked=${X3(V===C.length)}
      .indeterminate=${X3(V>0&&V<C.length)}
      @change=${()=>this.set(C,V<C.length)}
    />`}};function z1(e){let{rows:C,group:H,sorting:V,ticks:L,key:r}=e,t=e.columns.filter(A=>A!==!1),a=A=>String(r?.(A));for(let A of L?C:[])L?.selection.names.set(a(A),L.nameOf(A));let M=(A,m)=>{let u=C[m-1],Z=H&&(!u||H(u)!==H(A))?H(A):"",x=t.length+(L?1:0),w=L&&i("common.select",{name:L.nameOf(A)});return p`
      ${Z?p`<tr class="group"><th colspan=${x} scope="colgroup">${Z}</th></tr>`:h}
      <tr>
        ${w?p`<td class="ticks">${L.selection.tick([a(A)],w)}</td>`:h}
        ${t.map(D=>PH(D,A))}
      </tr>`},s=L?.selection.tick(C.map(a),i("common.select_page"));return p`<div class="table">
    <table aria-label=${e.label} class=${L?"with-ticks":""}>
      <thead>
        <tr>
          ${s?p`<th class="ticks">${s}</th>`:h}
          ${t.map(A=>BH(A,V))}
        </tr>
      </thead>
      <tbody>${r?p2(C,r,M):C.map(M)}</tbody>
    </table>
  </div>`}function PH({label:e,look:C,cell:H},V){let L=H(V),r=!L||L===h||Array.isArray(L)&&!L.length;return p`<td class="${C??""} ${r?"blank":""}" data-label=${e}>${L}</td>`}function BH({label:e,look:C,sort:H},V){if(!(H&&V)){let t=C==="actions"?p`<span class="unseen">${e}</span>`:e;return p`<th scope="col" class=${C??""}>${t}</th>`}let L=V.isFalling?"descending":"ascending",r=V.by===H;return p`<th scope="col" class=${C??""} aria-sort=${r?L:h}>
    <button type="button" @click=${()=>V.onSort(H)}>
      ${e}${r?c2(V.isFalling?g6:S6):h}
    </button>
  </th>`}var T7={active:"good",suspended:"bad",expired:"bad",not_yet_valid:"warning",no_card:"warning",no_door:"warning"},P7=({standing:e})=>G1(i(`standings.${e}`),T7[e]);function H0({schedules:e},C){let V=C&&!e.some(({id:L})=>L===C)?[{id:C,name:i("people.schedule_lost")}]:[];return[{id:"",name:i("people.any_time")},...V,...e]}var N5=class{constructor(C,H){this.opened=C;this.names=H;this.seen={...C}}values(C){let H=this.names.filter(V=>C.text(V)!==this.opened[V]);return{values:Object.fromEntries(H.map(V=>[V,C.text(V)])),expected:Object.fromEntries(H.map(V=>[V,this.seen[V]]))}}explain(C,H,V){let L=this.names.find(s=>C.fields.includes(s));if(C.code!=="changed_meanwhile"||!L||!H)return C;let r=H[L];this.seen[L]=r;let t=H0(V,r).find(({id:s})=>s===r),a=L.startsWith("valid_")&&r?J2(r):r,M=i("people.newer_value",{value:L==="schedule"?`${t?.name}`:a});return new M1(`${C.message} ${M}`,C.code,C.fields)}};function F0(e,C,H){let V=H.map(({id:L})=>L).filter(L=>e.includes(L));return{added:C.filter(L=>!e.includes(L)),removed:V.filter(L=>!C.includes(L))}}function D0(){let e;return async C=>{let H=C.cards.added.join();try{return await b.change("people/edit",{...C,reissues:H===e})}catch(V){throw M1.of(V).code==="card_was_withdrawn"&&(e=H),V}}}var x8=6,E0=class extends s1{constructor(){super(...arguments);this.text="";this.found=new i1(this,"people/search",{fields:()=>({text:this.text})})}firstUpdated(){this.querySelector("input")?.focus()}render(){let H=({target:V})=>{this.text=V.value};return p`<div class="field">
        <label for="person-search">${i("cards.find_person")}</label>
        <input id="person-search" type="search" autocomplete="off" @input=${H} />
      </div>
      <div class="choices" role="radiogroup" aria-label=${i("log.person")}>
        ${k1(this.found,RH)}
      </div>`}};E([B1()],E0.prototype,"text",2),E0=E([d1("fieldlink-person-picker")],E0);function RH({people:e,total:C}){let H=({id:L,name:r,note:t})=>p`<label class="tick">
    <input type="radio" name="person" value=${L} /><span>${r}<small>${t}</small></span>
  </label>`,V=C-x8;return p`${p2(e.slice(0,x8),({id:L})=>L,H)}
    ${C?h:p`<p class="muted">${i("common.nothing_found")}</p>`}
    ${V>0?p`<p class="muted">${i("cards.more_people",{count:V})}</p>`:h}`}function Z8(e,C){let H=D0(),V=N1(i("cards.give_to_new"),n1("people/person",{card:e}),{icon:g0});return D1({title:i("cards.give_title"),body:()=>p`<p class="code">${C}</p>
      <fieldlink-person-picker></fieldlink-person-picker>
      <div class="inline">${V}</div>`,action:i("cards.give"),submit:async L=>{let r=L.text("person");if(!r)throw new M1(i("cards.choose_person"));await H({person:r,cards:{added:[e]}});let{name:t}=await b.read("people/get",{person:r});e5(i("cards.given",{name:t}))}})}var g8=["door","person","card","reason","start","end"],M3=class extends s1{constructor(){super(...arguments);this.person="";this.doors=[];this.reasons=new i1(this,"doors/reasons",{every:3600});this.newest=new i1(this,"doors/log",{fields:()=>this.filter,topics:["log","people","entries"],onValue:H=>this.join(H)})}get filter(){return this.person?{person_id:this.person}:Y2(...g8)}render(){let H=()=>C5(i("common.download"),async()=>F5(await b.read("doors/log_file",this.filter))),{failure:V}=this.newest,L=!this.person&&g8.some(M=>V?.fields.includes(M)),r=!this.person&&Object.values(this.filter).some(Boolean),t=p`${this.person?h:this.filters()}
    ${L?h:k1(this.newest,M=>this.list(this.extended??M,r))}`,a=p`
      ${r?N1(i("common.clear_filters"),n1("doors"),{kind:"quiet"}):h}
      ${W(i("common.download"),H,{icon:$2,disabled:!!V})}`;return u2(i(this.person?"log.of_person":"log.title"),t,a)}filters(){let{failure:H}=this.newest,V=this.reasons.value??[],L=[{id:"granted",name:i("log.all_granted")},{id:"refused",name:i("log.all_refused")},{name:i("log.passages"),choices:V.filter(r=>r.is_passage)},{name:i("log.changes"),choices:V.filter(r=>!r.is_passage)}];return p`<div class="filters">
      ${g2("door",i("log.door"),i("common.all"),this.doors)}
      ${n2("person",i("log.person"))} ${n2("card",i("log.card"),{failure:H})}
      ${g2("reason",i("log.event"),i("common.all"),L)}
      ${n2("start",i("common.first_day"),{type:"date",failure:H})}
      ${n2("end",i("common.last_day"),{type:"date",failure:H})}
    </div>`}list(H,V){if(!H.entries.length)return V?W1(D4,i("common.nothing_found")):W1(D4,i("log.none"),i("log.none_advice"));let L=()=>C5(i("log.older"),()=>this.extend(H)),r=b2();return p`${z1({label:i("log.title"),rows:H.entries,key:({id:t})=>t,group:({at:t})=>b2(t)===r?i("common.today"):Z1(t,"day"),columns:[{label:i("log.time"),cell:({at:t})=>Z1(t,"second"),look:"brief"},{label:i("log.event"),cell:FH,look:"lead"},{label:i("log.door"),cell:({door:t})=>t,look:"bare"},!this.person&&{label:i("log.person"),cell:DH,look:"bare"},{label:i("log.card"),cell:EH,look:"wide"}]})}
    ${H.older?p`<div class="pager">${W(i("log.older"),L)}</div>`:h}`}async extend(H){let V=JSON.stringify(this.filter),L=await b.read("doors/log",{...this.filter,before:H.older});this.extended={entries:[...H.entries,...L.entries],older:L.older,filter:V},this.join(this.newest.value??H)}join(H){let{extended:V}=this,L=V?.entries.findIndex(({id:t})=>t===H.entries.at(-1)?.id)??-1,r=V&&L>=0&&V.filter===JSON.stringify(this.filter);this.extended=r?{...V,entries:[...H.entries,...V.entries.slice(L+1)]}:void 0}};E([M2()],M3.prototype,"person",2),E([M2({attribute:!1})],M3.prototype,"doors",2),E([B1()],M3.prototype,"extended",2),M3=E([d1("fieldlink-log")],M3);function FH({event:e,granted:C,user:H,detail:V}){let L=C===null?"plain":C?"good":"bad",r=[H&&i("log.by",{user:H}),V].filter(Boolean).join(" · ");return p`<span class="dot ${L}">${e}</span>${r?p`<small>${r}</small>`:h}`}function DH({person:e,person_id:C}){return C?p`<a href=${n1("people/person",{id:C})}>${e}</a>`:e}function EH({card:e,card_label:C,can_give:H}){if(!e)return h;let V=W(i("log.give"),()=>Z8(e,C??e),{of:e});return p`<span class="inline">
    <span class="code" title=${C??e}>${e}</span>${H?V:h}
  </span>`}var IH=[5,15,30,60,120,240,480,720,1440],$H=12,V0=class extends s1{constructor(){super(...arguments);this.errors={};this.isUnfolded=!1;this.doors=new i1(this,"doors/list",{topics:["doors","entries"]})}render(){let H=this.doors.value??[];return p`${$1(i("pages.doors"),H.length>1?zH(H):h)}
      ${k1(this.doors,()=>H.length?this.grid(H):jH())}
      ${this.doors.failure?h:p`<fieldlink-log .doors=${H}></fieldlink-log>`}`}grid(H){let V=H.filter((t,a)=>this.isUnfolded||a<$H||WH(t)),L=()=>{this.isUnfolded=!0},r=W(i("common.show_all",{count:H.length}),L,{kind:"quiet"});return p`<div class="tiles">
        ${p2(V,({id:t})=>t,t=>this.tile(t))}
      </div>
      ${V.length<H.length?p`<div class="pager">${r}</div>`:h}`}tile(H){let[V,L,r]=UH(H);this.errors[H.id]?.isLocked!==H.is_locked&&delete this.errors[H.id];let t=this.errors[H.id]?.message;return p`<section class="card door ${L}" aria-label=${H.name}>
      <div class="summary">
        <span class="badge">${c2(V)}</span>
        <div class="text">
          <h2><a href=${j3(H.device_id)}>${H.name}</a></h2>
          <div class="chips"><span role="status">${r}</span>${GH(H)}</div>
        </div>
        ${NH(H)?W(i("doors.lock"),()=>this.run(H,"lock"),{of:H.name}):h}
      </div>
      <div class="actions">${H.is_disabled?h:this.actions(H)}</div>
      ${t?J(t):h}
    </section>`}actions(H){let V=H.name,L=H.mode==="locked_down";return p`
      ${W(i("doors.unlock"),()=>this.run(H,"open"),{of:V,kind:"primary",disabled:L})}
      ${W(i("doors.unlock_for"),()=>QH(H),{of:V,disabled:L})}
      ${L?W(i("doors.end_lockdown"),()=>S8([H]),{of:V}):W(i("doors.lock_down"),()=>f8(H),{of:V,kind:"danger"})}`}async run(H,V){let L=r=>{let{is_locked:t}=this.doors.value?.find(({id:a})=>a===H.id)??H;this.errors={...this.errors,[H.id]:{message:r,isLocked:t}}};L(""),await B7(V,[H]).catch(r=>L(M1.of(r).message))}};E([B1()],V0.prototype,"errors",2),E([B1()],V0.prototype,"isUnfolded",2),V0=E([d1("fieldlink-doors")],V0);var NH=({mode:e,unlocked_until:C,is_scheduled:H})=>e==="kept_unlocked"||!!C||H&&e==="normal",WH=e=>e.mode!=="normal"||!!e.unlocked_until||e.is_locked===null||!!e.alarms.length;function UH(e){if(e.is_disabled)return[S0,"plain",i("doors.disabled")];let[C]=e.alarms;return C?[_0,"bad",i(`doors.${C}`)]:e.is_locked===null?[O6,"bad",i("doors.unreachable")]:e.is_locked?e.is_open?[_0,"warning",i("doors.locked")]:e.mode==="locked_down"?[E4,"bad",i("doors.locked")]:[d7,"good",i("doors.locked")]:[B6,"warning",i("doors.unlocked")]}function GH(e){let C=b7(e.unlocked_until??0);return[e.alarms.slice(1).map(H=>G1(i(`doors.${H}`),"bad")),e.mode==="locked_down"&&G1(i("doors.locked_down"),"bad"),e.mode==="kept_unlocked"&&G1(i("doors.kept_unlocked"),"warning"),e.unlocked_until&&G1(i("doors.unlocked_until",{time:C}),"warning"),e.is_scheduled&&e.mode==="normal"&&G1(i("doors.scheduled")),e.is_open===!0&&G1(i("doors.open"),"warning"),e.is_open===!1&&G1(i("doors.shut"))].filter(Boolean)}function B7(e,C){return b.change("doors/command",{command:e,doors:C?.map(({id:H})=>H)})}function zH(e){let C=e.filter(V=>V.mode==="locked_down"),H={kind:"danger",icon:E4};return p`
    ${C.length>1?W(i("doors.end_all"),()=>S8(C)):h}
    ${C.length<e.length?W(i("doors.lock_down_all"),()=>f8(),H):h}`}function f8(e){let C=e?i("doors.ask_lock_down",{name:e.name}):i("doors.ask_lock_down_all");return i2(C,i("doors.lock_down_text"),i("doors.lock_down"),()=>B7("lock_down",e&&[e]))}function S8(e){let C=V=>V.map(({name:L})=>L).join(", "),H=e.filter(V=>V.is_scheduled);return D1({title:i("doors.ask_end_lockdown"),body:()=>p`<p>${i("doors.end_lockdown_text",{names:C(e)})}</p>
      ${H.length?J(i("doors.end_unlocks",{names:C(H)}),"warning"):h}`,action:i("doors.end_lockdown"),submit:()=>B7("end_lockdown",e)})}function QH(e){let H=[...IH.map(V=>({id:`${V}`,name:V<60?i("doors.minutes",{count:V}):i("doors.hours",{count:V/60})})),{id:"",name:i("doors.until_locked")}];return D1({title:i("doors.ask_unlock",{name:e.name}),body:({form:V})=>V.select("minutes",i("doors.how_long"),H,{value:"15"}),action:i("doors.unlock"),submit:V=>{let L=60*Number(V.text("minutes"));return L?b.change("doors/unlock_for",{door:e.id,seconds:L}):B7("keep_unlocked",[e])}})}function jH(){let e=N1(i("common.open_settings"),W2,{kind:"primary"});return p`<div class="card">
    ${W1(S0,i("doors.none"),i("doors.none_advice"),e)}
  </div>`}var R7={},t9=new Set,I0=class extends s1{constructor(){super(...arguments);this.kind="people"}connectedCallback(){super.connectedCallback(),t9.add(this)}disconnectedCallback(){super.disconnectedCallback(),t9.delete(this),R7[this.kind]?.stage==="done"&&delete R7[this.kind]}render(){let{kind:H}=this,V=R7[H],L=()=>$0(i("sheets.sample"),"sheets/sample",H),r=p`<p class="muted">${i(`sheets.advice_${H}`)}</p>
      <label class="button ${V?"":"primary"} file">
        ${i(V?"sheets.choose_another":"sheets.choose")}
        <input class="unseen" type="file" accept=".xlsx,.csv,.tsv,.txt"
          ?disabled=${V?.stage==="importing"} @change=${this.chosen} />
      </label>`,t=W(i("sheets.sample"),L,{icon:b6});return p`${$1(i(`sheets.import_${H}`),h,N2(H))}
      ${u2(i("sheets.file"),r,t)}
      ${V?u2(V.file.name,this.progress(V)):h}`}progress(H){let{stage:V,outcome:L,failure:r}=H;if(V==="checking"||V==="importing")return p`<p role="status">${i(`sheets.${V}`)}</p><progress></progress>`;if(r||!L)return J(r?.message);if(L.errors.count)return p`${J(i("sheets.errors",{count:L.errors.count}))}
      ${_8(L.errors)} ${w8(L)}`;let t=V==="done",a=["added","changed","unchanged"].map(s=>[i(t?`sheets.${s}`:`sheets.will_be_${s}`),i("common.count",{count:L[s]})]),M=t?N1(i(`sheets.show_${this.kind}`),n1(this.kind),{kind:"primary"}):W(i("sheets.import"),()=>r9(this.kind,H,!1),{kind:"primary"});return p`${J(i(t?"sheets.done":"sheets.preview"),t?"good":"plain")}
      ${H.isRenewed&&!t?J(i("sheets.renewed"),"warning"):h}
      <div class="figures">${Z5(a)}</div>
      ${_8(L.notes)} ${w8(L)}
      <div class="actions">${M}</div>`}async chosen({target:H}){let[V]=H.files??[];if(!V)return;let L={file:V,stage:"checking"};R7[this.kind]=L,await r9(this.kind,L,!0),H.value=""}};E([M2()],I0.prototype,"kind",2),I0=E([d1("fieldlink-import")],I0);async function r9(e,C,H){let V=L=>{Object.assign(C,L);for(let r of t9)r.requestUpdate()};V({stage:H?"checking":"importing",failure:void 0});try{let L={kind:e,file:await KH(C),dry_run:H,previewed:C.outcome?.digest},r=await b.change("sheets/import",L);V({stage:H?"checked":"done",outcome:r})}catch(L){let r=M1.of(L);C.isRenewed=r.code==="sheet_preview_outdated",C.isRenewed?await r9(e,C,!0):V({stage:"checked",failure:r})}}async function KH(e){try{e.file=new File([await e.file.arrayBuffer()],e.file.name);let C=new FormData;return C.append("file",e.file,"sheet"),(await(await b.hass.fetchWithAuth("/api/file_upload",{method:"POST",body:C})).json()).file_id.toString()}catch{throw new M1(i("sheets.upload_failed"))}}function _8({count:e,first:C,url:H}){if(!e)return h;let V=()=>F5(H??""),L=C.some(({row:r})=>r);return p`${z1({label:i("sheets.remarks"),rows:C,columns:[L&&{label:i("sheets.row"),cell:({row:r})=>r},L&&{label:i("sheets.column"),cell:({row:r,column:t})=>r&&t},{label:i("sheets.message"),cell:({message:r})=>r,look:"wide"}]})}
  ${H?W(i("sheets.all_remarks",{count:e}),V,{icon:$2}):h}`}function w8({ignored_columns:e,ignored_sheets:C,has_other_table:H}){return[e.length&&i("sheets.ignored_columns",{names:e.join(", ")}),C.length&&i("sheets.ignored_sheets",{names:C.join(", ")}),H&&i("sheets.other_table")].map(L=>L?p`<p class="muted">${L}</p>`:h)}function $0(e,C,H){return C5(e,async()=>{let V=await b.read(C,{kind:H});await D1({title:e,body:()=>p`<div class="actions">${i9(V)}</div>`})})}function i9(e){return p`${W(i("sheets.xlsx"),()=>F5(e.xlsx_url),{icon:$2})}
  ${W(i("sheets.csv"),()=>F5(e.csv_url),{icon:$2})}`}var y8=2e3,qH=50,XH=15e5,W5=class extends s1{constructor(){super(...arguments);this.line=t1("id");this.frames=[];this.page=0;this.seen=0;this.skipped=0;this.lastAt=0;this.lastOfKind=new Map;this.lines=new i1(this,"lines/list")}get present(){return this.lines.value?.find(({name:H})=>H===this.line)}connectedCallback(){super.connectedCallback(),this.stopListening=b.listen(H=>H==="status"&&this.watch()),this.watch()}disconnectedCallback(){super.disconnectedCallback(),this.stopListening?.(),this.stopWatching?.()}render(){let H=this.lines.value&&!this.present,V=this.deviceNames(),L=[...V].map(([m,u])=>({id:m,name:u})),r=(this.paused??this.frames).filter(k8(V)),[t,a]=this.paused?[i("frames.resume"),E6]:[i("frames.pause"),F6],M=()=>C5(i("common.download"),()=>YH(r,V)),s=p`
      ${W(i("common.download"),M,{icon:$2,disabled:!r.length})}
      ${W(t,()=>this.togglePause(),{icon:a,kind:"primary"})}`,A=[i("frames.seen",{count:this.seen}),this.skipped&&i("frames.skipped",{count:this.skipped}),this.paused&&i("frames.paused")];return p`${$1(this.line,s,N2("lines"))}
      <div class="card frames">
        <div class="filters">
          ${n2("text",i("frames.filter"),{hint:i("frames.filter_hint")})}
          ${L.length>1?g2("device",i("lines.device"),i("common.all"),L):h}
          ${Y3("changes",i("frames.hide_repeats"))}
        </div>
        ${H?J(i("frames.no_line")):h}
        ${this.failure?J(this.failure.message):h}
        <p class="muted">${A.filter(Boolean).join(" · ")}</p>
        ${this.list(r,V)}
      </div>`}list(H,V){if(!H.length){let t=this.present?.kind==="listener",a=i(t?"frames.none_from_loggers":"frames.none_advice");return this.seen?W1(y0,i("common.nothing_found")):W1(y0,i("frames.none"),a)}let[L,r]=$5(H,qH,this.page,t=>{this.paused??=this.frames,this.page=t});return p`${z1({label:i("frames.title"),rows:L,columns:[{label:i("log.time"),cell:({at:t})=>Z1(t,"precise"),look:"brief"},{label:i("frames.message"),cell:({name:t,what:a})=>p`${t}<small>${a}</small>`,look:"lead"},V.size>0&&{label:i("lines.device"),cell:({address:t})=>V.get(t)??t,look:"wide"},{label:i("frames.content"),cell:({meaning:t,hex:a})=>p`${t}<small class="code">${a}</small>`,look:"wide"}]})}
    ${r}`}togglePause(){this.paused=this.paused?void 0:this.frames,this.page=0}watch(){if(this.stopWatching?.(),!b.isLive)return;this.failure=void 0;let H=!0;this.stopWatching=b.subscribe("lines/frames",{line:this.line},({frames:V,skipped:L})=>{this.add(H?V.filter(([r])=>r>this.lastAt):V,L),H=!1},V=>{this.failure=V})}add(H,V){let L=H.map(([M,s,A,m,u,Z])=>{let x=`${s} ${A} ${m}`,w=this.lastOfKind.get(x)===u+Z;return this.lastOfKind.set(x,u+Z),{at:M,address:s,what:A,name:m,meaning:u,hex:Z,isRepeat:w}});this.lastAt=L.at(-1)?.at??this.lastAt,this.seen+=H.length+V,this.skipped+=V;let r=[...L.reverse(),...this.frames],t=k8(this.deviceNames()),a=y8;this.frames=r.filter((M,s)=>t(M)&&a-- >0||s<y8)}deviceNames(){let H=this.present?.devices??[];return new Map(H.filter(V=>V.address).map(({address:V,name:L})=>[V,L]))}};E([B1()],W5.prototype,"frames",2),E([B1()],W5.prototype,"paused",2),E([B1()],W5.prototype,"page",2),E([B1()],W5.prototype,"failure",2),W5=E([d1("fieldlink-frames")],W5);function k8(e){let{text:C,device:H,changes:V}=Y2("text","device","changes"),L=j4(C),r=(...t)=>L.every(a=>y7(t.join(" ")).includes(a));return({address:t,what:a,name:M,meaning:s,hex:A,isRepeat:m})=>!(V&&m)&&(!H||t===H)&&r(e.get(t)??t,a,M,s,A)}async function YH(e,C){let H=XH,V=e.map(L=>[L.at,C.get(L.address)??L.address,L.what,L.name,L.meaning,L.hex]).filter(L=>(H-=L.join().length,H>0));F5(await b.read("lines/frames_file",{frames:V.reverse()}))}var o9={silent:"bad",poor:"warning",waiting:"plain",good:"good"},JH=["good","damaged","late","missing"],eV=20,N0=class extends s1{constructor(){super(...arguments);this.pages=new Map;this.lines=new i1(this,"lines/list",{topics:["entries"],every:2,rest:1})}render(){return p`${$1(i("pages.lines"))} ${k1(this.lines,H=>this.all(H))}`}all(H){if(!H.length){let A=N1(i("common.open_settings"),W2,{kind:"primary"});return W1(w0,i("lines.none"),i("lines.none_advice"),A)}let{text:V,faults:L}=Y2("text","faults"),r=H.flatMap(A=>A.devices.map(m=>({line:A,device:m}))),t=k7(r,V,({line:A,device:m})=>[m.name,m.address,A.name]),a=new Set(t.map(({device:A})=>A)),M=({devices:A})=>A.filter(m=>a.has(m)&&(!L||m.condition!=="good")),s=H.filter(A=>M(A).length);return p`<div class="filters">
        ${n2("text",i("common.search"),{hint:i("lines.search_hint")})}
        ${Y3("faults",i("lines.faults_only"))}
      </div>
      ${p2(s,({name:A})=>A,A=>this.line(A,M(A)))}
      ${s.length?h:W1(w0,i("common.nothing_found"))}`}line({name:H,kind:V,devices:L},r){let[t,a]=$5(r,eV,this.pages.get(H)??0,A=>{this.pages=new Map(this.pages).set(H,A)}),M=Object.keys(o9).map(A=>{let m=L.filter(u=>u.condition===A).length;return m?G1(`${i(`lines.${A}`)}: ${m}`,o9[A]):h}),s={icon:y0,of:H};return p`<section class="card" aria-label=${H}>
      <div class="heading">
        <h2>${H}<small>${i(`lines.${V}`)}</small></h2>
        <div class="actions">
          ${M} ${N1(i("frames.watch"),n1("lines/frames",{id:H}),s)}
        </div>
      </div>
      ${z1({label:H,rows:t,key:A=>A.device_id??A.name,columns:[{label:i("lines.device"),cell:CV,look:"lead"},{label:i("lines.condition"),cell:HV,look:"wide"},{label:i("lines.address"),cell:({address:A})=>A},L.some(({heard_at:A})=>A)&&{label:i("meters.last_contact"),cell:VV},L.some(({replies:A})=>A)&&{label:i("lines.replies"),cell:LV}]})}
      ${a}
    </section>`}};E([B1()],N0.prototype,"pages",2),N0=E([d1("fieldlink-lines")],N0);function CV({name:e,device_id:C}){return p`<a href=${C?j3(C):W2}>${e}</a>`}function HV({condition:e,cause:C,is_battery_low:H}){return p`<span class="dot ${o9[e]}">${i(`lines.${e}`)}</span>
    ${H?G1(i("lines.battery_low"),"warning"):h}<small>${C??(e==="waiting"?i("lines.waiting_detail"):"")}</small>`}function VV({heard_at:e}){return e&&p`<span title=${Z1(e)}>${E5(e)}</span>`}function LV({replies:e,condition:C}){return(C==="silent"?[]:JH.filter(V=>e?.[V])).map(V=>i(`lines.replies_${V}`,{count:e?.[V]??0})).join(", ")}var tV="uplot",rV="u-hz",iV="u-vt",oV="u-title",aV="u-wrap",MV="u-under",nV="u-over",sV="u-axis",d3="u-off",dV="u-select",lV="u-cursor-x",mV="u-cursor-y",AV="u-cursor-pt",pV="u-legend",cV="u-live",uV="u-inline",vV="u-series",hV="u-marker",b8="u-label",xV="u-value",U0="width",G0="height";var O8="bottom",L0="left",a9="right",S9="#000",T8=S9+"0",M9="mousemove",P8="mousedown",n9="mouseup",B8="mouseenter",R8="mouseleave",F8="dblclick",ZV="resize",gV="scroll",D8="change",$7="dppxchange",_9="--",n0=typeof window<"u",A9=n0?document:null,r0=n0?window:null,fV=n0?navigator:null,c1,F7;function p9(){let e=devicePixelRatio;c1!=e&&(c1=e,F7&&u9(D8,F7,p9),F7=matchMedia(`(min-resolution: ${c1-.001}dppx) and (max-resolution: ${c1+.001}dppx)`),l3(D8,F7,p9),r0.dispatchEvent(new CustomEvent($7)))}function O2(e,C){if(C!=null){let H=e.classList;!H.contains(C)&&H.add(C)}}function c9(e,C){let H=e.classList;H.contains(C)&&H.remove(C)}function b1(e,C,H){e.style[C]=H+"px"}function H5(e,C,H,V){let L=A9.createElement(e);return C!=null&&O2(L,C),H?.insertBefore(L,V),L}function G2(e,C){return H5("div",e,C)}var E8=new WeakMap;function l5(e,C,H,V,L){let r="translate("+C+"px,"+H+"px)",t=E8.get(e);r!=t&&(e.style.transform=r,E8.set(e,r),C<0||H<0||C>V||H>L?O2(e,d3):c9(e,d3))}var I8=new WeakMap;function $8(e,C,H){let V=C+H,L=I8.get(e);V!=L&&(I8.set(e,V),e.style.background=C,e.style.borderColor=H)}var N8=new WeakMap;function W8(e,C,H,V){let L=C+""+H,r=N8.get(e);L!=r&&(N8.set(e,L),e.style.height=H+"px",e.style.width=C+"px",e.style.marginLeft=V?-C/2+"px":0,e.style.marginTop=V?-H/2+"px":0)}var w9={passive:!0},SV={...w9,capture:!0};function l3(e,C,H,V){C.addEventListener(e,H,V?SV:w9)}function u9(e,C,H,V){C.removeEventListener(e,H,w9)}n0&&p9();function V5(e,C,H,V){let L;H=H||0,V=V||C.length-1;let r=V<=2147483647;for(;V-H>1;)L=r?H+V>>1:T2((H+V)/2),C[L]<e?H=L:V=L;return e-C[H]<=C[V]-e?H:V}function pe(e){return(H,V,L)=>{let r=-1,t=-1;for(let a=V;a<=L;a++)if(e(H[a])){r=a;break}for(let a=L;a>=V;a--)if(e(H[a])){t=a;break}return[r,t]}}var ce=e=>e!=null,ue=e=>e!=null&&e>0,U7=pe(ce),_V=pe(ue);function wV(e,C,H,V=0,L=!1){let r=L?_V:U7,t=L?ue:ce;[C,H]=r(e,C,H);let a=e[C],M=e[C];if(C>-1)if(V==1)a=e[C],M=e[H];else if(V==-1)a=e[H],M=e[C];else for(let s=C;s<=H;s++){let A=e[s];t(A)&&(A<a?a=A:A>M&&(M=A))}return[a??g1,M??-g1]}function G7(e,C,H,V){let L=z8(e),r=z8(C);e==C&&(L==-1?(e*=H,C/=H):(e/=H,C*=H));let t=H==10?f5:ve,a=L==1?T2:z2,M=r==1?z2:T2,s=a(t(X1(e))),A=M(t(X1(C))),m=i0(H,s),u=i0(H,A);return H==10&&(s<0&&(m=f1(m,-s)),A<0&&(u=f1(u,-A))),V||H==2?(e=m*L,C=u*r):(e=ge(e,m),C=z7(C,u)),[e,C]}function y9(e,C,H,V){let L=G7(e,C,H,V);return e==0&&(L[0]=0),C==0&&(L[1]=0),L}var k9=.1,U8={mode:3,pad:k9},Q0={pad:0,soft:null,mode:0},yV={min:Q0,max:Q0};function N7(e,C,H,V){return Q7(H)?G8(e,C,H):(Q0.pad=H,Q0.soft=V?0:null,Q0.mode=V?3:0,G8(e,C,yV))}function A1(e,C){return e??C}function kV(e,C,H){for(C=A1(C,0),H=A1(H,e.length-1);C<=H;){if(e[C]!=null)return!0;C++}return!1}function G8(e,C,H){let V=H.min,L=H.max,r=A1(V.pad,0),t=A1(L.pad,0),a=A1(V.hard,-g1),M=A1(L.hard,g1),s=A1(V.soft,g1),A=A1(L.soft,-g1),m=A1(V.mode,0),u=A1(L.mode,0),Z=C-e,x=f5(Z),w=v2(X1(e),X1(C)),D=f5(w),R=X1(D-x);(Z<1e-24||R>10)&&(Z=0,(e==0||C==0)&&(Z=1e-24,m==2&&s!=g1&&(r=0),u==2&&A!=-g1&&(t=0)));let _=Z||w||1e3,z=f5(_),y=i0(10,T2(z)),C1=_*(Z==0?e==0?.1:1:r),F=f1(ge(e-C1,y/10),24),H1=e>=s&&(m==1||m==3&&F<=s||m==2&&F>=s)?s:g1,X=v2(a,F<H1&&e>=H1?H1:L5(H1,F)),r1=_*(Z==0?C==0?.1:1:t),q=f1(z7(C+r1,y/10),24),k=C<=A&&(u==1||u==3&&q>=A||u==2&&q<=A)?A:-g1,e1=L5(M,q>k&&C<=k?k:v2(k,q));return X==e1&&X==0&&(e1=100),[X,e1]}var bV=new Intl.NumberFormat(n0?fV.language:"en-US"),b9=e=>bV.format(e),P2=Math,I7=P2.PI,X1=P2.abs,T2=P2.floor,q1=P2.round,z2=P2.ceil,L5=P2.min,v2=P2.max,i0=P2.pow,z8=P2.sign,f5=P2.log10,ve=P2.log2,OV=(e,C=1)=>P2.sinh(e)*C,s9=(e,C=1)=>P2.asinh(e/C),g1=1/0;function Q8(e){return(f5((e^e>>31)-(e>>31))|0)+1}function v9(e,C,H){return L5(v2(e,C),H)}function he(e){return typeof e=="function"}function o1(e){return he(e)?e:()=>e}var TV=()=>{},xe=e=>e,Ze=(e,C)=>C,PV=e=>null,j8=e=>!0,K8=(e,C)=>e==C,BV=/\.\d*?(?=9{6,}|0{6,})/gm,m3=e=>{if(Se(e)||G5.has(e))return e;let C=`${e}`,H=C.match(BV);if(H==null)return e;let V=H[0].length-1;if(C.indexOf("e-")!=-1){let[L,r]=C.split("e");return+`${m3(L)}e${r}`}return f1(e,V)};function n3(e,C){return m3(f1(m3(e/C))*C)}function z7(e,C){return m3(z2(m3(e/C))*C)}function ge(e,C){return m3(T2(m3(e/C))*C)}function f1(e,C=0){if(Se(e))return e;let H=10**C,V=e*H*(1+Number.EPSILON);return q1(V)/H}var G5=new Map;function fe(e){return((""+e).split(".")[1]||"").length}function K0(e,C,H,V){let L=[],r=V.map(fe);for(let t=C;t<H;t++){let a=X1(t),M=f1(i0(e,t),a);for(let s=0;s<V.length;s++){let A=e==10?+`${V[s]}e${t}`:V[s]*M,m=(t>=0?0:a)+(t>=r[s]?0:r[s]),u=e==10?A:f1(A,m);L.push(u),G5.set(u,m)}}return L}var j0={},O9=[],o0=[null,null],U5=Array.isArray,Se=Number.isInteger,RV=e=>e===void 0;function q8(e){return typeof e=="string"}function Q7(e){let C=!1;if(e!=null){let H=e.constructor;C=H==null||H==Object}return C}function FV(e){return e!=null&&typeof e=="object"}var DV=Object.getPrototypeOf(Uint8Array),_e="__proto__";function a0(e,C=Q7){let H;if(U5(e)){let V=e.find(L=>L!=null);if(U5(V)||C(V)){H=Array(e.length);for(let L=0;L<e.length;L++)H[L]=a0(e[L],C)}else H=e.slice()}else if(e instanceof DV)H=e.slice();else if(C(e)){H={};for(let V in e)V!=_e&&(H[V]=a0(e[V],C))}else H=e;return H}function Q1(e){let C=arguments;for(let H=1;H<C.length;H++){let V=C[H];for(let L in V)L!=_e&&(Q7(e[L])?Q1(e[L],a0(V[L])):e[L]=a0(V[L]))}return e}var EV=0,IV=1,$V=2;function NV(e,C,H){for(let V=0,L,r=-1;V<C.length;V++){let t=C[V];if(t>r){for(L=t-1;L>=0&&e[L]==null;)e[L--]=null;for(L=t+1;L<H&&e[L]==null;)e[r=L++]=null}}}function WV(e,C){if(zV(e)){let t=e[0].slice();for(let a=1;a<e.length;a++)t.push(...e[a].slice(1));return QV(t[0])||(t=GV(t)),t}let H=new Set;for(let t=0;t<e.length;t++){let M=e[t][0],s=M.length;for(let A=0;A<s;A++)H.add(M[A])}let V=[Array.from(H).sort((t,a)=>t-a)],L=V[0].length,r=new Map;for(let t=0;t<L;t++)r.set(V[0][t],t);for(let t=0;t<e.length;t++){let a=e[t],M=a[0];for(let s=1;s<a.length;s++){let A=a[s],m=Array(L).fill(void 0),u=C?C[t][s]:IV,Z=[];for(let x=0;x<A.length;x++){let w=A[x],D=r.get(M[x]);w===null?u!=EV&&(m[D]=w,u==$V&&Z.push(D)):m[D]=w}NV(m,Z,L),V.push(m)}}return V}var UV=typeof queueMicrotask>"u"?e=>Promise.resolve().then(e):queueMicrotask;function GV(e){let C=e[0],H=C.length,V=Array(H);for(let r=0;r<V.length;r++)V[r]=r;V.sort((r,t)=>C[r]-C[t]);let L=[];for(let r=0;r<e.length;r++){let t=e[r],a=Array(H);for(let M=0;M<H;M++)a[M]=t[V[M]];L.push(a)}return L}function zV(e){let C=e[0][0],H=C.length;for(let V=1;V<e.length;V++){let L=e[V][0];if(L.length!=H)return!1;if(L!=C){for(let r=0;r<H;r++)if(L[r]!=C[r])return!1}}return!0}function QV(e,C=100){let H=e.length;if(H<=1)return!0;let V=0,L=H-1;for(;V<=L&&e[V]==null;)V++;for(;L>=V&&e[L]==null;)L--;if(L<=V)return!0;let r=v2(1,T2((L-V+1)/C));for(let t=e[V],a=V+r;a<=L;a+=r){let M=e[a];if(M!=null){if(M<=t)return!1;t=M}}return!0}var we=["January","February","March","April","May","June","July","August","September","October","November","December"],ye=["Sunday","Monday","Tuesday","Wednesday","Thursday","Friday","Saturday"];function ke(e){return e.slice(0,3)}var jV=ye.map(ke),KV=we.map(ke),qV={MMMM:we,MMM:KV,WWWW:ye,WWW:jV};function W0(e){return(e<10?"0":"")+e}function XV(e){return(e<10?"00":e<100?"0":"")+e}var YV={YYYY:e=>e.getFullYear(),YY:e=>(e.getFullYear()+"").slice(2),MMMM:(e,C)=>C.MMMM[e.getMonth()],MMM:(e,C)=>C.MMM[e.getMonth()],MM:e=>W0(e.getMonth()+1),M:e=>e.getMonth()+1,DD:e=>W0(e.getDate()),D:e=>e.getDate(),WWWW:(e,C)=>C.WWWW[e.getDay()],WWW:(e,C)=>C.WWW[e.getDay()],HH:e=>W0(e.getHours()),H:e=>e.getHours(),h:e=>{let C=e.getHours();return C==0?12:C>12?C-12:C},AA:e=>e.getHours()>=12?"PM":"AM",aa:e=>e.getHours()>=12?"pm":"am",a:e=>e.getHours()>=12?"p":"a",mm:e=>W0(e.getMinutes()),m:e=>e.getMinutes(),ss:e=>W0(e.getSeconds()),s:e=>e.getSeconds(),fff:e=>XV(e.getMilliseconds())};function T9(e,C){C=C||qV;let H=[],V=/\{([a-z]+)\}|[^{]+/gi,L;for(;L=V.exec(e);)H.push(L[0][0]=="{"?YV[L[1]]:L[0]);return r=>{let t="";for(let a=0;a<H.length;a++)t+=typeof H[a]=="string"?H[a]:H[a](r,C);return t}}var JV=new Intl.DateTimeFormat().resolvedOptions().timeZone;function eL(e,C){let H;return C=="UTC"||C=="Etc/UTC"?H=new Date(+e+e.getTimezoneOffset()*6e4):C==JV?H=e:(H=new Date(e.toLocaleString("en-US",{timeZone:C})),H.setMilliseconds(e.getMilliseconds())),H}var be=e=>e%1==0,W7=[1,2,2.5,5],CL=K0(10,-32,0,W7),Oe=K0(10,0,32,W7),HL=Oe.filter(be),s3=CL.concat(Oe),P9=`
`,Te="{YYYY}",X8=P9+Te,Pe="{M}/{D}",z0=P9+Pe,D7=z0+"/{YY}",Be="{aa}",VL="{h}:{mm}",t0=VL+Be,Y8=P9+t0,J8=":{ss}",v1=null;function Re(e){let C=e*1e3,H=C*60,V=H*60,L=V*24,r=L*30,t=L*365,M=(e==1?K0(10,0,3,W7).filter(be):K0(10,-3,0,W7)).concat([C,C*5,C*10,C*15,C*30,H,H*5,H*10,H*15,H*30,V,V*2,V*3,V*4,V*6,V*8,V*12,L,L*2,L*3,L*4,L*5,L*6,L*7,L*8,L*9,L*10,L*15,r,r*2,r*3,r*4,r*6,t,t*2,t*5,t*10,t*25,t*50,t*100]),s=[[t,Te,v1,v1,v1,v1,v1,v1,1],[L*28,"{MMM}",X8,v1,v1,v1,v1,v1,1],[L,Pe,X8,v1,v1,v1,v1,v1,1],[V,"{h}"+Be,D7,v1,z0,v1,v1,v1,1],[H,t0,D7,v1,z0,v1,v1,v1,1],[C,J8,D7+" "+t0,v1,z0+" "+t0,v1,Y8,v1,1],[e,J8+".{fff}",D7+" "+t0,v1,z0+" "+t0,v1,Y8,v1,1]];function A(m){return(u,Z,x,w,D,R)=>{let _=[],z=D>=t,y=D>=r&&D<t,C1=m(x),F=f1(C1*e,3),H1=d9(C1.getFullYear(),z?0:C1.getMonth(),y||z?1:C1.getDate()),X=f1(H1*e,3);if(y||z){let r1=y?D/r:0,q=z?D/t:0,k=F==X?F:f1(d9(H1.getFullYear()+q,H1.getMonth()+r1,1)*e,3),e1=new Date(q1(k/e)),I=e1.getFullYear(),j=e1.getMonth();for(let G=0;k<=w;G++){let a1=d9(I+q*G,j+r1*G,1),U=a1-m(f1(a1*e,3));k=f1((+a1+U)*e,3),k<=w&&_.push(k)}}else{let r1=D>=L?L:D,q=T2(x)-T2(F),k=X+q+z7(F-X,r1);_.push(k);let e1=m(k),I=e1.getHours()+e1.getMinutes()/H+e1.getSeconds()/V,j=D/V,G=u.axes[Z]._space,a1=R/G;for(;k=f1(k+D,e==1?0:3),!(k>w);)if(j>1){let U=T2(f1(I+j,6))%24,l1=m(k).getHours()-U;l1>1&&(l1=-1),k-=l1*V,I=(I+j)%24;let h1=_[_.length-1];f1((k-h1)/D,3)*a1>=.7&&_.push(k)}else _.push(k)}return _}}return[M,s,A]}var[LL,tL,rL]=Re(1),[iL,oL,aL]=Re(.001);K0(2,-53,53,[1]);function ee(e,C){return e.map(H=>H.map((V,L)=>L==0||L==8||V==null?V:C(L==1||H[8]==0?V:H[1]+V)))}function Ce(e,C){return(H,V,L,r,t)=>{let a=C.find(x=>t>=x[0])||C[C.length-1],M,s,A,m,u,Z;return V.map(x=>{let w=e(x),D=w.getFullYear(),R=w.getMonth(),_=w.getDate(),z=w.getHours(),y=w.getMinutes(),C1=w.getSeconds(),F=D!=M&&a[2]||R!=s&&a[3]||_!=A&&a[4]||z!=m&&a[5]||y!=u&&a[6]||C1!=Z&&a[7]||a[1];return M=D,s=R,A=_,m=z,u=y,Z=C1,F(w)})}}function ML(e,C){let H=T9(C);return(V,L,r,t,a)=>L.map(M=>H(e(M)))}function d9(e,C,H){return new Date(e,C,H)}function He(e,C){return C(e)}var nL="{YYYY}-{MM}-{DD} {h}:{mm}{aa}";function Ve(e,C){return(H,V,L,r)=>r==null?_9:C(e(V))}function sL(e,C){let H=e.series[C];return H.width?H.stroke(e,C):H.points.width?H.points.stroke(e,C):null}function dL(e,C){return e.series[C].fill(e,C)}var lL={show:!0,live:!0,isolate:!1,mount:TV,markers:{show:!0,width:2,stroke:sL,fill:dL,dash:"solid"},idx:null,idxs:null,values:[]};function mL(e,C){let H=e.cursor.points,V=G2(),L=H.size(e,C);b1(V,U0,L),b1(V,G0,L);let r=L/-2;b1(V,"marginLeft",r),b1(V,"marginTop",r);let t=H.width(e,C,L);return t&&b1(V,"borderWidth",t),V}function AL(e,C){let H=e.series[C].points;return H._fill||H._stroke}function pL(e,C){let H=e.series[C].points;return H._stroke||H._fill}function cL(e,C){return e.series[C].points.size}var l9=[0,0];function uL(e,C,H){return l9[0]=C,l9[1]=H,l9}function E7(e,C,H,V=!0){return L=>{L.button==0&&(!V||L.target==C)&&H(L)}}function m9(e,C,H,V=!0){return L=>{(!V||L.target==C)&&H(L)}}var vL={show:!0,x:!0,y:!0,lock:!1,move:uL,points:{one:!1,show:mL,size:cL,width:0,stroke:pL,fill:AL},bind:{mousedown:E7,mouseup:E7,click:E7,dblclick:E7,mousemove:m9,mouseleave:m9,mouseenter:m9},drag:{setScale:!0,x:!0,y:!1,dist:0,uni:null,click:(e,C)=>{C.stopPropagation(),C.stopImmediatePropagation()},_x:!1,_y:!1},focus:{dist:(e,C,H,V,L)=>V-L,prox:-1,bias:0},hover:{skip:[void 0],prox:null,bias:0},left:-10,top:-10,idx:null,dataIdx:null,idxs:null,event:null},Fe={show:!0,stroke:"rgba(0,0,0,0.07)",width:2},B9=Q1({},Fe,{filter:Ze}),De=Q1({},B9,{size:10}),Ee=Q1({},Fe,{show:!1}),R9='12px system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, "Noto Sans", sans-serif, "Apple Color Emoji", "Segoe UI Emoji", "Segoe UI Symbol", "Noto Color Emoji"',Ie="bold "+R9,$e=1.5,Le={show:!0,scale:"x",stroke:S9,space:50,gap:5,alignTo:1,size:50,labelGap:0,labelSize:30,labelFont:Ie,side:2,grid:B9,ticks:De,border:Ee,font:R9,lineGap:$e,rotate:0},hL="Value",xL="Time",te={show:!0,scale:"x",auto:!1,sorted:1,min:g1,max:-g1,idxs:[]};function ZL(e,C,H,V,L){return C.map(r=>r==null?"":b9(r))}function gL(e,C,H,V,L,r,t){let a=[],M=G5.get(L)||0;H=t?H:f1(z7(H,L),M);for(let s=H;s<=V;s=f1(s+L,M))a.push(Object.is(s,-0)?0:s);return a}function h9(e,C,H,V,L,r,t){let a=[],M=e.scales[e.axes[C].scale].log,s=M==10?f5:ve,A=T2(s(H));L=i0(M,A),M==10&&(L=s3[V5(L,s3)]);let m=H,u=L*M;M==10&&(u=s3[V5(u,s3)]);do a.push(m),m=m+L,M==10&&!G5.has(m)&&(m=f1(m,G5.get(L))),m>=u&&(L=m,u=L*M,M==10&&(u=s3[V5(u,s3)]));while(m<=V);return a}function fL(e,C,H,V,L,r,t){let M=e.scales[e.axes[C].scale].asinh,s=V>M?h9(e,C,v2(M,H),V,L):[M],A=V>=0&&H<=0?[0]:[];return(H<-M?h9(e,C,v2(M,-V),-H,L):[M]).reverse().map(u=>-u).concat(A,s)}var Ne=/./,SL=/[12357]/,_L=/[125]/,re=/1/,x9=(e,C,H,V)=>e.map((L,r)=>C==4&&L==0||r%V==0&&H.test(L.toExponential()[L<0?1:0])?L:null);function wL(e,C,H,V,L){let r=e.axes[H],t=r.scale,a=e.scales[t],M=e.valToPos,s=r._space,A=M(10,t),m=M(9,t)-A>=s?Ne:M(7,t)-A>=s?SL:M(5,t)-A>=s?_L:re;if(m==re){let u=X1(M(1,t)-A);if(u<s)return x9(C.slice().reverse(),a.distr,m,z2(s/u)).reverse()}return x9(C,a.distr,m,1)}function yL(e,C,H,V,L){let r=e.axes[H],t=r.scale,a=r._space,M=e.valToPos,s=X1(M(1,t)-M(2,t));return s<a?x9(C.slice().reverse(),3,Ne,z2(a/s)).reverse():C}function kL(e,C,H,V){return V==null?_9:C==null?"":b9(C)}var ie={show:!0,scale:"y",stroke:S9,space:30,gap:5,alignTo:1,size:50,labelGap:0,labelSize:30,labelFont:Ie,side:3,grid:B9,ticks:De,border:Ee,font:R9,lineGap:$e,rotate:0};function bL(e,C){let H=3+(e||1)*2;return f1(H*C,3)}function OL(e,C){let{scale:H,idxs:V}=e.series[0],L=e._data[0],r=e.valToPos(L[V[0]],H,!0),t=e.valToPos(L[V[1]],H,!0),a=X1(t-r),M=e.series[C],s=a/(M.points.space*c1);return V[1]-V[0]<=s}var oe={scale:null,auto:!0,sorted:0,min:g1,max:-g1},We=(e,C,H,V,L)=>L,ae={show:!0,auto:!0,sorted:0,gaps:We,alpha:1,facets:[Q1({},oe,{scale:"x"}),Q1({},oe,{scale:"y"})]},Me={scale:"y",auto:!0,sorted:0,show:!0,spanGaps:!1,gaps:We,alpha:1,points:{show:OL,filter:null},values:null,min:g1,max:-g1,idxs:[],path:null,clip:null};function TL(e,C,H,V,L){return H/10}var Ue={time:!0,auto:!0,distr:1,log:10,asinh:1,min:null,max:null,dir:1,ori:0},PL=Q1({},Ue,{time:!1,ori:1}),ne={};function Ge(e,C){let H=ne[e];return H||(H={key:e,plots:[],sub(V){H.plots.push(V)},unsub(V){H.plots=H.plots.filter(L=>L!=V)},pub(V,L,r,t,a,M,s){for(let A=0;A<H.plots.length;A++)H.plots[A]!=L&&H.plots[A].pub(V,L,r,t,a,M,s)}},e!=null&&(ne[e]=H)),H}var M0=1,Z9=2;function A3(e,C,H){let V=e.mode,L=e.series[C],r=V==2?e._data[C]:e._data,t=e.scales,a=e.bbox,M=r[0],s=V==2?r[1]:r[C],A=V==2?t[L.facets[0].scale]:t[e.series[0].scale],m=V==2?t[L.facets[1].scale]:t[L.scale],u=a.left,Z=a.top,x=a.width,w=a.height,D=e.valToPosH,R=e.valToPosV;return A.ori==0?H(L,M,s,A,m,D,R,u,Z,x,w,K7,s0,X7,Qe,Ke):H(L,M,s,A,m,R,D,Z,u,w,x,q7,d0,E9,je,qe)}function F9(e,C){let H=0,V=0,L=A1(e.bands,O9);for(let r=0;r<L.length;r++){let t=L[r];t.series[0]==C?H=t.dir:t.series[1]==C&&(t.dir==1?V|=1:V|=2)}return[H,V==1?-1:V==2?1:V==3?2:0]}function BL(e,C,H,V,L){let r=e.mode,t=e.series[C],a=r==2?t.facets[1].scale:t.scale,M=e.scales[a];return L==-1?M.min:L==1?M.max:M.distr==3?M.dir==1?M.min:M.max:0}function S5(e,C,H,V,L,r){return A3(e,C,(t,a,M,s,A,m,u,Z,x,w,D)=>{let R=t.pxRound,_=s.dir*(s.ori==0?1:-1),z=s.ori==0?s0:d0,y,C1;_==1?(y=H,C1=V):(y=V,C1=H);let F=R(m(a[y],s,w,Z)),H1=R(u(M[y],A,D,x)),X=R(m(a[C1],s,w,Z)),r1=R(u(r==1?A.max:A.min,A,D,x)),q=new Path2D(L);return z(q,X,r1),z(q,F,r1),z(q,F,H1),q})}function j7(e,C,H,V,L,r){let t=null;if(e.length>0){t=new Path2D;let a=C==0?X7:E9,M=H;for(let m=0;m<e.length;m++){let u=e[m];if(u[1]>u[0]){let Z=u[0]-M;Z>0&&a(t,M,V,Z,V+r),M=u[1]}}let s=H+L-M,A=10;s>0&&a(t,M,V-A/2,s,V+r+A)}return t}function RL(e,C,H){let V=e[e.length-1];V&&V[0]==C?V[1]=H:e.push([C,H])}function D9(e,C,H,V,L,r,t){let a=[],M=e.length;for(let s=L==1?H:V;s>=H&&s<=V;s+=L)if(C[s]===null){let m=s,u=s;if(L==1)for(;++s<=V&&C[s]===null;)u=s;else for(;--s>=H&&C[s]===null;)u=s;let Z=r(e[m]),x=u==m?Z:r(e[u]),w=m-L;Z=t<=0&&w>=0&&w<M?r(e[w]):Z;let R=u+L;x=t>=0&&R>=0&&R<M?r(e[R]):x,x>=Z&&a.push([Z,x])}return a}function se(e){return e==0?xe:e==1?q1:C=>n3(C,e)}function ze(e){let C=e==0?K7:q7,H=e==0?(L,r,t,a,M,s)=>{L.arcTo(r,t,a,M,s)}:(L,r,t,a,M,s)=>{L.arcTo(t,r,M,a,s)},V=e==0?(L,r,t,a,M)=>{L.rect(r,t,a,M)}:(L,r,t,a,M)=>{L.rect(t,r,M,a)};return(L,r,t,a,M,s=0,A=0)=>{s==0&&A==0?V(L,r,t,a,M):(s=L5(s,a/2,M/2),A=L5(A,a/2,M/2),C(L,r+s,t),H(L,r+a,t,r+a,t+M,s),H(L,r+a,t+M,r,t+M,A),H(L,r,t+M,r,t,A),H(L,r,t,r+a,t,s),L.closePath())}}var K7=(e,C,H)=>{e.moveTo(C,H)},q7=(e,C,H)=>{e.moveTo(H,C)},s0=(e,C,H)=>{e.lineTo(C,H)},d0=(e,C,H)=>{e.lineTo(H,C)},X7=ze(0),E9=ze(1),Qe=(e,C,H,V,L,r)=>{e.arc(C,H,V,L,r)},je=(e,C,H,V,L,r)=>{e.arc(H,C,V,L,r)},Ke=(e,C,H,V,L,r,t)=>{e.bezierCurveTo(C,H,V,L,r,t)},qe=(e,C,H,V,L,r,t)=>{e.bezierCurveTo(H,C,L,V,t,r)};function Xe(e){return(C,H,V,L,r)=>A3(C,H,(t,a,M,s,A,m,u,Z,x,w,D)=>{let{pxRound:R,points:_}=t,z,y;s.ori==0?(z=K7,y=Qe):(z=q7,y=je);let C1=f1(_.width*c1,3),F=(_.size-_.width)/2*c1,H1=f1(F*2,3),X=new Path2D,r1=new Path2D,{left:q,top:k,width:e1,height:I}=C.bbox;X7(r1,q-H1,k-H1,e1+H1*2,I+H1*2);let j=G=>{if(M[G]!=null){let a1=R(m(a[G],s,w,Z)),U=R(u(M[G],A,D,x));z(X,a1+F,U),y(X,a1,U,F,0,I7*2)}};if(r)r.forEach(j);else for(let G=V;G<=L;G++)j(G);return{stroke:C1>0?X:null,fill:X,clip:r1,flags:M0|Z9}})}function Ye(e){return(C,H,V,L,r,t)=>{V!=L&&(r!=V&&t!=V&&e(C,H,V),r!=L&&t!=L&&e(C,H,L),e(C,H,t))}}var FL=Ye(s0),DL=Ye(d0);function Je(e){let C=A1(e?.alignGaps,0);return(H,V,L,r)=>A3(H,V,(t,a,M,s,A,m,u,Z,x,w,D)=>{[L,r]=U7(M,L,r);let R=t.pxRound,_=I=>R(m(I,s,w,Z)),z=I=>R(u(I,A,D,x)),y,C1;s.ori==0?(y=s0,C1=FL):(y=d0,C1=DL);let F=s.dir*(s.ori==0?1:-1),H1={stroke:new Path2D,fill:null,clip:null,band:null,gaps:null,flags:M0},X=H1.stroke,r1=!1;if(r-L>=w*4){let I=$=>H.posToVal($,s.key,!0),j=null,G=null,a1,U,h2,O1=_(a[F==1?L:r]),l1=_(a[L]),h1=_(a[r]),V1=I(F==1?l1+1:h1-1);for(let $=F==1?L:r;$>=L&&$<=r;$+=F){let j1=a[$],T1=(F==1?j1<V1:j1>V1)?O1:_(j1),u1=M[$];T1==O1?u1!=null?(U=u1,j==null?(y(X,T1,z(U)),a1=j=G=U):U<j?j=U:U>G&&(G=U)):u1===null&&(r1=!0):(j!=null&&C1(X,O1,z(j),z(G),z(a1),z(U)),u1!=null?(U=u1,y(X,T1,z(U)),j=G=a1=U):(j=G=null,u1===null&&(r1=!0)),O1=T1,V1=I(O1+F))}j!=null&&j!=G&&h2!=O1&&C1(X,O1,z(j),z(G),z(a1),z(U))}else for(let I=F==1?L:r;I>=L&&I<=r;I+=F){let j=M[I];j===null?r1=!0:j!=null&&y(X,_(a[I]),z(j))}let[k,e1]=F9(H,V);if(t.fill!=null||k!=0){let I=H1.fill=new Path2D(X),j=t.fillTo(H,V,t.min,t.max,k),G=z(j),a1=_(a[L]),U=_(a[r]);F==-1&&([U,a1]=[a1,U]),y(I,U,G),y(I,a1,G)}if(!t.spanGaps){let I=[];r1&&I.push(...D9(a,M,L,r,F,_,C)),H1.gaps=I=t.gaps(H,V,L,r,I),H1.clip=j7(I,s.ori,Z,x,w,D)}return e1!=0&&(H1.band=e1==2?[S5(H,V,L,r,X,-1),S5(H,V,L,r,X,1)]:S5(H,V,L,r,X,e1)),H1})}function EL(e){let C=A1(e.align,1),H=A1(e.ascDesc,!1),V=A1(e.alignGaps,0),L=A1(e.extend,!1);return(r,t,a,M)=>A3(r,t,(s,A,m,u,Z,x,w,D,R,_,z)=>{[a,M]=U7(m,a,M);let y=s.pxRound,{left:C1,width:F}=r.bbox,H1=l1=>y(x(l1,u,_,D)),X=l1=>y(w(l1,Z,z,R)),r1=u.ori==0?s0:d0,q={stroke:new Path2D,fill:null,clip:null,band:null,gaps:null,flags:M0},k=q.stroke,e1=u.dir*(u.ori==0?1:-1),I=X(m[e1==1?a:M]),j=H1(A[e1==1?a:M]),G=j,a1=j;L&&C==-1&&(a1=C1,r1(k,a1,I)),r1(k,j,I);for(let l1=e1==1?a:M;l1>=a&&l1<=M;l1+=e1){let h1=m[l1];if(h1==null)continue;let V1=H1(A[l1]),$=X(h1);C==1?r1(k,V1,I):r1(k,G,$),r1(k,V1,$),I=$,G=V1}let U=G;L&&C==1&&(U=C1+F,r1(k,U,I));let[h2,O1]=F9(r,t);if(s.fill!=null||h2!=0){let l1=q.fill=new Path2D(k),h1=s.fillTo(r,t,s.min,s.max,h2),V1=X(h1);r1(l1,U,V1),r1(l1,a1,V1)}if(!s.spanGaps){let l1=[];l1.push(...D9(A,m,a,M,e1,H1,V));let h1=s.width*c1/2,V1=H||C==1?h1:-h1,$=H||C==-1?-h1:h1;l1.forEach(j1=>{j1[0]+=V1,j1[1]+=$}),q.gaps=l1=s.gaps(r,t,a,M,l1),q.clip=j7(l1,u.ori,D,R,_,z)}return O1!=0&&(q.band=O1==2?[S5(r,t,a,M,k,-1),S5(r,t,a,M,k,1)]:S5(r,t,a,M,k,O1)),q})}function de(e,C,H,V,L,r,t=g1){if(e.length>1){let a=null;for(let M=0,s=1/0;M<e.length;M++)if(C[M]!==void 0){if(a!=null){let A=X1(e[M]-e[a]);A<s&&(s=A,t=X1(H(e[M],V,L,r)-H(e[a],V,L,r)))}a=M}}return t}function IL(e){e=e||j0;let C=A1(e.size,[.6,g1,1]),H=e.align||0,V=e.gap||0,L=e.radius;L=L==null?[0,0]:typeof L=="number"?[L,0]:L;let r=o1(L),t=1-C[0],a=A1(C[1],g1),M=A1(C[2],1),s=A1(e.disp,j0),A=A1(e.each,Z=>{}),{fill:m,stroke:u}=s;return(Z,x,w,D)=>A3(Z,x,(R,_,z,y,C1,F,H1,X,r1,q,k)=>{let e1=R.pxRound,I=H,j=V*c1,G=a*c1,a1=M*c1,U,h2;y.ori==0?[U,h2]=r(Z,x):[h2,U]=r(Z,x);let O1=y.dir*(y.ori==0?1:-1),l1=y.ori==0?X7:E9,h1=y.ori==0?A:(P,S1,K1,h3,j5,r5,K5)=>{A(P,S1,K1,j5,h3,K5,r5)},V1=A1(Z.bands,O9).find(P=>P.series[0]==x),$=V1!=null?V1.dir:0,j1=R.fillTo(Z,x,R.min,R.max,$),s2=e1(H1(j1,C1,k,r1)),T1,u1,Q2,f2=q,R1=e1(R.width*c1),t5=!1,m5=null,B2=null,w5=null,c3=null;m!=null&&(R1==0||u!=null)&&(t5=!0,m5=m.values(Z,x,w,D),B2=new Map,new Set(m5).forEach(P=>{P!=null&&B2.set(P,new Path2D)}),R1>0&&(w5=u.values(Z,x,w,D),c3=new Map,new Set(w5).forEach(P=>{P!=null&&c3.set(P,new Path2D)})));let{x0:u3,size:A0}=s;if(u3!=null&&A0!=null){I=1,_=u3.values(Z,x,w,D),u3.unit==2&&(_=_.map(K1=>Z.posToVal(X+K1*q,y.key,!0)));let P=A0.values(Z,x,w,D);A0.unit==2?u1=P[0]*q:u1=F(P[0],y,q,X)-F(0,y,q,X),f2=de(_,z,F,y,q,X,f2),Q2=f2-u1+j}else f2=de(_,z,F,y,q,X,f2),Q2=f2*t+j,u1=f2-Q2;Q2<1&&(Q2=0),R1>=u1/2&&(R1=0),Q2<5&&(e1=xe);let J0=Q2>0,z5=f2-Q2-(J0?R1:0);u1=e1(v9(z5,a1,G)),T1=(I==0?u1/2:I==O1?0:u1)-I*O1*((I==0?j/2:0)+(J0?R1/2:0));let d2={stroke:null,fill:null,clip:null,band:null,gaps:null,flags:0},v3=t5?null:new Path2D,A5=null;if(V1!=null)A5=Z.data[V1.series[1]];else{let{y0:P,y1:S1}=s;P!=null&&S1!=null&&(z=S1.values(Z,x,w,D),A5=P.values(Z,x,w,D))}let Q5=U*u1,Y=h2*u1;for(let P=O1==1?w:D;P>=w&&P<=D;P+=O1){let S1=z[P];if(S1==null)continue;if(A5!=null){let x2=A5[P]??0;if(S1-x2==0)continue;s2=H1(x2,C1,k,r1)}let K1=y.distr!=2||s!=null?_[P]:P,h3=F(K1,y,q,X),j5=H1(A1(S1,j1),C1,k,r1),r5=e1(h3-T1),K5=e1(v2(j5,s2)),S2=e1(L5(j5,s2)),R2=K5-S2;if(S1!=null){let x2=S1<0?Y:Q5,j2=S1<0?Q5:Y;t5?(R1>0&&w5[P]!=null&&l1(c3.get(w5[P]),r5,S2+T2(R1/2),u1,v2(0,R2-R1),x2,j2),m5[P]!=null&&l1(B2.get(m5[P]),r5,S2+T2(R1/2),u1,v2(0,R2-R1),x2,j2)):l1(v3,r5,S2+T2(R1/2),u1,v2(0,R2-R1),x2,j2),h1(Z,x,P,r5-R1/2,S2,u1+R1,R2)}}return R1>0?d2.stroke=t5?c3:v3:t5||(d2._fill=R.width==0?R._fill:R._stroke??R._fill,d2.width=0),d2.fill=t5?B2:v3,d2})}function $L(e,C){let H=A1(C?.alignGaps,0);return(V,L,r,t)=>A3(V,L,(a,M,s,A,m,u,Z,x,w,D,R)=>{[r,t]=U7(s,r,t);let _=a.pxRound,z=U=>_(u(U,A,D,x)),y=U=>_(Z(U,m,R,w)),C1,F,H1;A.ori==0?(C1=K7,H1=s0,F=Ke):(C1=q7,H1=d0,F=qe);let X=A.dir*(A.ori==0?1:-1),r1=z(M[X==1?r:t]),q=r1,k=[],e1=[];for(let U=X==1?r:t;U>=r&&U<=t;U+=X)if(s[U]!=null){let O1=M[U],l1=z(O1);k.push(q=l1),e1.push(y(s[U]))}let I={stroke:e(k,e1,C1,H1,F,_),fill:null,clip:null,band:null,gaps:null,flags:M0},j=I.stroke,[G,a1]=F9(V,L);if(a.fill!=null||G!=0){let U=I.fill=new Path2D(j),h2=a.fillTo(V,L,a.min,a.max,G),O1=y(h2);H1(U,q,O1),H1(U,r1,O1)}if(!a.spanGaps){let U=[];U.push(...D9(M,s,r,t,X,z,H)),I.gaps=U=a.gaps(V,L,r,t,U),I.clip=j7(U,A.ori,x,w,D,R)}return a1!=0&&(I.band=a1==2?[S5(V,L,r,t,j,-1),S5(V,L,r,t,j,1)]:S5(V,L,r,t,j,a1)),I})}function NL(e){return $L(WL,e)}function WL(e,C,H,V,L,r){let t=e.length;if(t<2)return null;let a=new Path2D;if(H(a,e[0],C[0]),t==2)V(a,e[1],C[1]);else{let M=Array(t),s=Array(t-1),A=Array(t-1),m=Array(t-1);for(let u=0;u<t-1;u++)A[u]=C[u+1]-C[u],m[u]=e[u+1]-e[u],s[u]=A[u]/m[u];M[0]=s[0];for(let u=1;u<t-1;u++)s[u]===0||s[u-1]===0||s[u-1]>0!=s[u]>0?M[u]=0:(M[u]=3*(m[u-1]+m[u])/((2*m[u]+m[u-1])/s[u-1]+(m[u]+2*m[u-1])/s[u]),isFinite(M[u])||(M[u]=0));M[t-1]=s[t-2];for(let u=0;u<t-1;u++)L(a,e[u]+m[u]/3,C[u]+M[u]*m[u]/3,e[u+1]-m[u]/3,C[u+1]-M[u+1]*m[u]/3,e[u+1],C[u+1])}return a}var g9=new Set;function le(){for(let e of g9)e.syncRect(!0)}n0&&(l3(ZV,r0,le),l3(gV,r0,le,!0),l3($7,r0,()=>{L2.pxRatio=c1}));var UL=Je(),GL=Xe();function me(e,C,H,V){return(V?[e[0],e[1]].concat(e.slice(2)):[e[0]].concat(e.slice(1))).map((r,t)=>f9(r,t,C,H))}function zL(e,C){return e.map((H,V)=>V==0?{}:Q1({},C,H))}function f9(e,C,H,V){return Q1({},C==0?H:V,e)}function eC(e,C,H){return C==null?o0:[C,H]}var QL=eC;function jL(e,C,H){return C==null?o0:N7(C,H,k9,!0)}function CC(e,C,H,V){return C==null?o0:G7(C,H,e.scales[V].log,!1)}var KL=CC;function HC(e,C,H,V){return C==null?o0:y9(C,H,e.scales[V].log,!1)}var qL=HC;function XL(e,C,H,V,L){let r=v2(Q8(e),Q8(C)),t=C-e,a=V5(L/V*t,H);do{let M=H[a],s=V*M/t;if(s>=L&&r+(M<5?G5.get(M):0)<=17)return[M,s]}while(++a<H.length);return[0,0]}function Ae(e){let C,H;return e=e.replace(/(\d+)px/,(V,L)=>(C=q1((H=+L)*c1))+"px"),[e,C,H]}function YL(e){e.show&&[e.font,e.labelFont].forEach(C=>{let H=f1(C[2]*c1,1);C[0]=C[0].replace(/[0-9.]+px/,H+"px"),C[1]=H})}function L2(e,C,H){let V={mode:A1(e.mode,1)},L=V.mode;function r(o,n,d,l){let c=n.valToPct(o);return l+d*(n.dir==-1?1-c:c)}function t(o,n,d,l){let c=n.valToPct(o);return l+d*(n.dir==-1?c:1-c)}function a(o,n,d,l){return n.ori==0?r(o,n,d,l):t(o,n,d,l)}V.valToPosH=r,V.valToPosV=t;let M=!1;V.status=0;let s=V.root=G2(tV);if(e.id!=null&&(s.id=e.id),O2(s,e.class),e.title){let o=G2(oV,s);o.textContent=e.title}let A=H5("canvas"),m=V.ctx=A.getContext("2d"),u=G2(aV,s);l3("click",u,o=>{o.target===x&&(_1!=O3||P1!=T3)&&r2.click(V,o)},!0);let Z=V.under=G2(MV,u);u.appendChild(A);let x=V.over=G2(nV,u);e=a0(e);let w=+A1(e.pxAlign,1),D=se(w);(e.plugins||[]).forEach(o=>{o.opts&&(e=o.opts(V,e)||e)});let R=e.ms||.001,_=V.series=L==1?me(e.series||[],te,Me,!1):zL(e.series||[null],ae),z=V.axes=me(e.axes||[],Le,ie,!0),y=V.scales={},C1=V.bands=e.bands||[];C1.forEach(o=>{o.fill=o1(o.fill||null),o.dir=A1(o.dir,-1)});let F=L==2?_[1].facets[0].scale:_[0].scale,H1={axes:NC,series:FC},X=(e.drawOrder||["axes","series"]).map(o=>H1[o]);function r1(o){let n=o.distr==3?d=>f5(d>0?d:o.clamp(V,d,o.min,o.max,o.key)):o.distr==4?d=>s9(d,o.asinh):o.distr==100?d=>o.fwd(d):d=>d;return d=>{let l=n(d),{_min:c,_max:v}=o,g=v-c;return(l-c)/g}}function q(o){let n=y[o];if(n==null){let d=(e.scales||j0)[o]||j0;if(d.from!=null){q(d.from);let l=Q1({},y[d.from],d,{key:o});l.valToPct=r1(l),y[o]=l}else{n=y[o]=Q1({},o==F?Ue:PL,d),n.key=o;let l=n.time,c=n.range,v=U5(c);if((o!=F||L==2&&!l)&&(v&&(c[0]==null||c[1]==null)&&(c={min:c[0]==null?U8:{mode:1,hard:c[0],soft:c[0]},max:c[1]==null?U8:{mode:1,hard:c[1],soft:c[1]}},v=!1),!v&&Q7(c))){let g=c;c=(f,S,O)=>S==null?o0:N7(S,O,g)}n.range=o1(c||(l?QL:o==F?n.distr==3?KL:n.distr==4?qL:eC:n.distr==3?CC:n.distr==4?HC:jL)),n.auto=o1(v?!1:n.auto),n.clamp=o1(n.clamp||TL),n._min=n._max=null,n.valToPct=r1(n)}}}q("x"),q("y"),L==1&&_.forEach(o=>{q(o.scale)}),z.forEach(o=>{q(o.scale)});for(let o in e.scales)q(o);let k=y[F],e1=k.distr,I,j;k.ori==0?(O2(s,rV),I=r,j=t):(O2(s,iV),I=t,j=r);let G={};for(let o in y){let n=y[o];(n.min!=null||n.max!=null)&&(G[o]={min:n.min,max:n.max},n.min=n.max=null)}let a1=e.tzDate||(o=>new Date(q1(o/R))),U=e.fmtDate||T9,h2=R==1?rL(a1):aL(a1),O1=Ce(a1,ee(R==1?tL:oL,U)),l1=Ve(a1,He(nL,U)),h1=[],V1=V.legend=Q1({},lL,e.legend),$=V.cursor=Q1({},vL,{drag:{y:L==2}},e.cursor),j1=V1.show,s2=$.show,T1=V1.markers;V1.idxs=h1,T1.width=o1(T1.width),T1.dash=o1(T1.dash),T1.stroke=o1(T1.stroke),T1.fill=o1(T1.fill);let u1,Q2,f2,R1=[],t5=[],m5,B2=!1,w5={};if(V1.live){let o=_[1]?_[1].values:null;B2=o!=null,m5=B2?o(V,1,0):{_:0};for(let n in m5)w5[n]=_9}if(j1)if(u1=H5("table",pV,s),f2=H5("tbody",null,u1),V1.mount(V,u1),B2){Q2=H5("thead",null,u1,f2);let o=H5("tr",null,Q2);H5("th",null,o);for(var c3 in m5)H5("th",b8,o).textContent=c3}else O2(u1,uV),V1.live&&O2(u1,cV);let u3={show:!0},A0={show:!1};function J0(o,n){if(n==0&&(B2||!V1.live||L==2))return o0;let d=[],l=H5("tr",vV,f2,f2.childNodes[n]);O2(l,o.class),o.show||O2(l,d3);let c=H5("th",null,l);if(T1.show){let f=G2(hV,c);if(n>0){let S=T1.width(V,n);S&&(f.style.border=S+"px "+T1.dash(V,n)+" "+T1.stroke(V,n)),f.style.background=T1.fill(V,n)}}let v=G2(b8,c);o.label instanceof HTMLElement?v.appendChild(o.label):v.textContent=o.label,n>0&&(T1.show||(v.style.color=o.width>0?T1.stroke(V,n):T1.fill(V,n)),d2("click",c,f=>{if($._lock)return;X5(f);let S=_.indexOf(o);if((f.ctrlKey||f.metaKey)!=V1.isolate){let O=_.some((T,B)=>B>0&&B!=S&&T.show);_.forEach((T,B)=>{B>0&&o5(B,O?B==S?u3:A0:u3,!0,U1.setSeries)})}else o5(S,{show:!o.show},!0,U1.setSeries)},!1),Z3&&d2(B8,c,f=>{$._lock||(X5(f),o5(_.indexOf(o),B3,!0,U1.setSeries))},!1));for(var g in m5){let f=H5("td",xV,l);f.textContent="--",d.push(f)}return[l,d]}let z5=new Map;function d2(o,n,d,l=!0){let c=z5.get(n)||{},v=$.bind[o](V,n,d,l);v&&(l3(o,n,c[o]=v),z5.set(n,c))}function v3(o,n,d){let l=z5.get(n)||{};for(let c in l)(o==null||c==o)&&(u9(c,n,l[c]),delete l[c]);o==null&&z5.delete(n)}let A5=0,Q5=0,Y=0,P=0,S1=0,K1=0,h3=S1,j5=K1,r5=Y,K5=P,S2=0,R2=0,x2=0,j2=0;V.bbox={};let l4=!1,e7=!1,x3=!1,q5=!1,C7=!1,F2=!1;function m4(o,n,d){(d||o!=V.width||n!=V.height)&&G9(o,n),w3(!1),x3=!0,e7=!0,y3()}function G9(o,n){V.width=A5=Y=o,V.height=Q5=P=n,S1=K1=0,kC(),bC();let d=V.bbox;S2=d.left=n3(S1*c1,.5),R2=d.top=n3(K1*c1,.5),x2=d.width=n3(Y*c1,.5),j2=d.height=n3(P*c1,.5)}let _C=3;function wC(){let o=!1,n=0;for(;!o;){n++;let d=IC(n),l=$C(n);o=n==_C||d&&l,o||(G9(V.width,V.height),e7=!0)}}function yC({width:o,height:n}){m4(o,n)}V.setSize=yC;function kC(){let o=!1,n=!1,d=!1,l=!1;z.forEach((c,v)=>{if(c.show&&c._show){let{side:g,_size:f}=c,S=g%2,O=c.label!=null?c.labelSize:0,T=f+O;T>0&&(S?(Y-=T,g==3?(S1+=T,l=!0):d=!0):(P-=T,g==0?(K1+=T,o=!0):n=!0))}}),Y5[0]=o,Y5[1]=d,Y5[2]=n,Y5[3]=l,Y-=y5[1]+y5[3],S1+=y5[3],P-=y5[2]+y5[0],K1+=y5[0]}function bC(){let o=S1+Y,n=K1+P,d=S1,l=K1;function c(v,g){switch(v){case 1:return o+=g,o-g;case 2:return n+=g,n-g;case 3:return d-=g,d+g;case 0:return l-=g,l+g}}z.forEach((v,g)=>{if(v.show&&v._show){let f=v.side;v._pos=c(f,v._size),v.label!=null&&(v._lpos=c(f,v.labelSize))}})}if($.dataIdx==null){let o=$.hover,n=o.skip=new Set(o.skip??[]);n.add(void 0);let d=o.prox=o1(o.prox),l=o.bias??=0;$.dataIdx=(c,v,g,f)=>{if(v==0)return g;let S=g,O=d(c,v,g,f)??g1,T=O>=0&&O<g1,B=k.ori==0?Y:P,K=$.left,p1=C[0],m1=C[v];if(n.has(m1[g])){S=null;let L1=null,Q=null,N;if(l==0||l==-1)for(N=g;L1==null&&N-- >0;)n.has(m1[N])||(L1=N);if(l==0||l==1)for(N=g;Q==null&&N++<m1.length;)n.has(m1[N])||(Q=N);if(L1!=null||Q!=null)if(T){let y1=L1==null?-1/0:I(p1[L1],k,B,0),E1=Q==null?1/0:I(p1[Q],k,B,0),V2=K-y1,x1=E1-K;V2<=x1?V2<=O&&(S=L1):x1<=O&&(S=Q)}else S=Q==null?L1:L1==null?Q:g-L1<=Q-g?L1:Q}else T&&X1(K-I(p1[g],k,B,0))>O&&(S=null);return S}}let X5=o=>{$.event=o};$.idxs=h1,$._lock=!1;let o2=$.points;o2.show=o1(o2.show),o2.size=o1(o2.size),o2.stroke=o1(o2.stroke),o2.width=o1(o2.width),o2.fill=o1(o2.fill);let i5=V.focus=Q1({},e.focus||{alpha:.3},$.focus),Z3=i5.prox>=0,g3=Z3&&o2.one,D2=[],f3=[],S3=[];function z9(o,n){let d=o2.show(V,n);if(d instanceof HTMLElement)return O2(d,AV),O2(d,o.class),l5(d,-10,-10,Y,P),x.insertBefore(d,D2[n]),d}function Q9(o,n){if(L==1||n>0){let d=L==1&&y[o.scale].time,l=o.value;o.value=d?q8(l)?Ve(a1,He(l,U)):l||l1:l||kL,o.label=o.label||(d?xL:hL)}if(g3||n>0){o.width=o.width==null?1:o.width,o.paths=o.paths||UL||PV,o.fillTo=o1(o.fillTo||BL),o.pxAlign=+A1(o.pxAlign,w),o.pxRound=se(o.pxAlign),o.stroke=o1(o.stroke||null),o.fill=o1(o.fill||null),o._stroke=o._fill=o._paths=o._focus=null;let d=bL(v2(1,o.width),1),l=o.points=Q1({},{size:d,width:v2(1,d*.2),stroke:o.stroke,space:d*2,paths:GL,_stroke:null,_fill:null},o.points);l.show=o1(l.show),l.filter=o1(l.filter),l.fill=o1(l.fill),l.stroke=o1(l.stroke),l.paths=o1(l.paths),l.pxAlign=o.pxAlign}if(j1){let d=J0(o,n);R1.splice(n,0,d[0]),t5.splice(n,0,d[1]),V1.values.push(null)}if(s2){h1.splice(n,0,null);let d=null;g3?n==0&&(d=z9(o,n)):n>0&&(d=z9(o,n)),D2.splice(n,0,d),f3.splice(n,0,0),S3.splice(n,0,0)}H2("addSeries",n)}function OC(o,n){n=n??_.length,o=L==1?f9(o,n,te,Me):f9(o,n,{},ae),_.splice(n,0,o),Q9(_[n],n)}V.addSeries=OC;function TC(o){if(_.splice(o,1),j1){V1.values.splice(o,1),t5.splice(o,1);let n=R1.splice(o,1)[0];v3(null,n.firstChild),n.remove()}s2&&(h1.splice(o,1),D2.splice(o,1)[0].remove(),f3.splice(o,1),S3.splice(o,1)),H2("delSeries",o)}V.delSeries=TC;let Y5=[!1,!1,!1,!1];function PC(o,n){if(o._show=o.show,o.show){let d=o.side%2,l=y[o.scale];l==null&&(o.scale=d?_[1].scale:F,l=y[o.scale]);let c=l.time;o.size=o1(o.size),o.space=o1(o.space),o.rotate=o1(o.rotate),U5(o.incrs)&&o.incrs.forEach(g=>{!G5.has(g)&&G5.set(g,fe(g))}),o.incrs=o1(o.incrs||(l.distr==2?HL:c?R==1?LL:iL:s3)),o.splits=o1(o.splits||(c&&l.distr==1?h2:l.distr==3?h9:l.distr==4?fL:gL)),o.stroke=o1(o.stroke),o.grid.stroke=o1(o.grid.stroke),o.ticks.stroke=o1(o.ticks.stroke),o.border.stroke=o1(o.border.stroke);let v=o.values;o.values=U5(v)&&!U5(v[0])?o1(v):c?U5(v)?Ce(a1,ee(v,U)):q8(v)?ML(a1,v):v||O1:v||ZL,o.filter=o1(o.filter||(l.distr>=3&&l.log==10?wL:l.distr==3&&l.log==2?yL:Ze)),o.font=Ae(o.font),o.labelFont=Ae(o.labelFont),o._size=o.size(V,null,n,0),o._space=o._rotate=o._incrs=o._found=o._splits=o._values=null,o._size>0&&(Y5[n]=!0,o._el=G2(sV,u))}}function p0(o,n,d,l){let[c,v,g,f]=d,S=n%2,O=0;return S==0&&(f||v)&&(O=n==0&&!c||n==2&&!g?q1(Le.size/3):0),S==1&&(c||g)&&(O=n==1&&!v||n==3&&!f?q1(ie.size/2):0),O}let j9=V.padding=(e.padding||[p0,p0,p0,p0]).map(o=>o1(A1(o,p0))),y5=V._padding=j9.map((o,n)=>o(V,n,Y5,0)),t2,Y1=null,J1=null,H7=L==1?_[0].idxs:null,K2=null,c0=!1;function K9(o,n){if(C=o??[],V.data=V._data=C,L==2){t2=0;for(let d=1;d<_.length;d++)t2+=C[d][0].length}else{C.length==0&&(V.data=V._data=C=[[]]),K2=C[0],t2=K2.length;let d=C;if(e1==2){d=C.slice();let l=d[0]=Array(t2);for(let c=0;c<t2;c++)l[c]=c}V._data=C=d}if(w3(!0),H2("setData"),e1==2&&(x3=!0),n!==!1){let d=k;d.auto(V,c0)?A4():b5(F,d.min,d.max),q5=q5||$.left>=0,F2=!0,y3()}}V.setData=K9;function A4(){c0=!0;let o,n;L==1&&(t2>0?(Y1=H7[0]=0,J1=H7[1]=t2-1,o=C[0][Y1],n=C[0][J1],e1==2?(o=Y1,n=J1):o==n&&(e1==3?[o,n]=G7(o,o,k.log,!1):e1==4?[o,n]=y9(o,o,k.log,!1):k.time?n=o+q1(86400/R):[o,n]=N7(o,n,k9,!0))):(Y1=H7[0]=o=null,J1=H7[1]=n=null)),b5(F,o,n)}let V7,_3,p4,c4,u4,v4,h4,x4,Z4,Z2;function q9(o,n,d,l,c,v){o??=T8,d??=O9,l??="butt",c??=T8,v??="round",o!=V7&&(m.strokeStyle=V7=o),c!=_3&&(m.fillStyle=_3=c),n!=p4&&(m.lineWidth=p4=n),v!=u4&&(m.lineJoin=u4=v),l!=v4&&(m.lineCap=v4=l),d!=c4&&m.setLineDash(c4=d)}function X9(o,n,d,l){n!=_3&&(m.fillStyle=_3=n),o!=h4&&(m.font=h4=o),d!=x4&&(m.textAlign=x4=d),l!=Z4&&(m.textBaseline=Z4=l)}function g4(o,n,d,l,c=0){if(l.length>0&&o.auto(V,c0)&&(n==null||n.min==null)){let v=A1(Y1,0),g=A1(J1,l.length-1),f=d.min==null?wV(l,v,g,c,o.distr==3):[d.min,d.max];o.min=L5(o.min,d.min=f[0]),o.max=v2(o.max,d.max=f[1])}}let Y9={min:null,max:null};function BC(){for(let l in y){let c=y[l];G[l]==null&&(c.min==null||G[F]!=null&&c.auto(V,c0))&&(G[l]=Y9)}for(let l in y){let c=y[l];G[l]==null&&c.from!=null&&G[c.from]!=null&&(G[l]=Y9)}G[F]!=null&&w3(!0);let o={};for(let l in G){let c=G[l];if(c!=null){let v=o[l]=a0(y[l],FV);if(c.min!=null)Q1(v,c);else if(l!=F||L==2)if(t2==0&&v.from==null){let g=v.range(V,null,null,l);v.min=g[0],v.max=g[1]}else v.min=g1,v.max=-g1}}if(t2>0){_.forEach((l,c)=>{if(L==1){let v=l.scale,g=G[v];if(g==null)return;let f=o[v];if(c==0){let S=f.range(V,f.min,f.max,v);f.min=S[0],f.max=S[1],Y1=V5(f.min,C[0]),J1=V5(f.max,C[0]),J1-Y1>1&&(C[0][Y1]<f.min&&Y1++,C[0][J1]>f.max&&J1--),l.min=K2[Y1],l.max=K2[J1]}else l.show&&l.auto&&g4(f,g,l,C[c],l.sorted);l.idxs[0]=Y1,l.idxs[1]=J1}else if(c>0&&l.show&&l.auto){let[v,g]=l.facets,f=v.scale,S=g.scale,[O,T]=C[c],B=o[f],K=o[S];B!=null&&g4(B,G[f],v,O,v.sorted),K!=null&&g4(K,G[S],g,T,g.sorted),l.min=g.min,l.max=g.max}});for(let l in o){let c=o[l],v=G[l];if(c.from==null&&(v==null||v.min==null)){let g=c.range(V,c.min==g1?null:c.min,c.max==-g1?null:c.max,l);c.min=g[0],c.max=g[1]}}}for(let l in o){let c=o[l];if(c.from!=null){let v=o[c.from];if(v.min==null)c.min=c.max=null;else{let g=c.range(V,v.min,v.max,l);c.min=g[0],c.max=g[1]}}}let n={},d=!1;for(let l in o){let c=o[l],v=y[l];if(v.min!=c.min||v.max!=c.max){v.min=c.min,v.max=c.max;let g=v.distr;v._min=g==3?f5(v.min):g==4?s9(v.min,v.asinh):g==100?v.fwd(v.min):v.min,v._max=g==3?f5(v.max):g==4?s9(v.max,v.asinh):g==100?v.fwd(v.max):v.max,n[l]=d=!0}}if(d){_.forEach((l,c)=>{L==2?c>0&&n.y&&(l._paths=null):n[l.scale]&&(l._paths=null)});for(let l in n)x3=!0,H2("setScale",l);s2&&$.left>=0&&(q5=F2=!0)}for(let l in G)G[l]=null}function RC(o){let n=v9(Y1-1,0,t2-1),d=v9(J1+1,0,t2-1);for(;o[n]==null&&n>0;)n--;for(;o[d]==null&&d<t2-1;)d++;return[n,d]}function FC(){if(t2>0){let o=_.some(n=>n._focus)&&Z2!=i5.alpha;o&&(m.globalAlpha=Z2=i5.alpha),_.forEach((n,d)=>{if(d>0&&n.show&&(J9(d,!1),J9(d,!0),n._paths==null)){let l=Z2;Z2!=n.alpha&&(m.globalAlpha=Z2=n.alpha);let c=L==2?[0,C[d][0].length-1]:RC(C[d]);n._paths=n.paths(V,d,c[0],c[1]),Z2!=l&&(m.globalAlpha=Z2=l)}}),_.forEach((n,d)=>{if(d>0&&n.show){let l=Z2;Z2!=n.alpha&&(m.globalAlpha=Z2=n.alpha),n._paths!=null&&e6(d,!1);{let c=n._paths!=null?n._paths.gaps:null,v=n.points.show(V,d,Y1,J1,c),g=n.points.filter(V,d,v,c);(v||g)&&(n.points._paths=n.points.paths(V,d,Y1,J1,g),e6(d,!0))}Z2!=l&&(m.globalAlpha=Z2=l),H2("drawSeries",d)}}),o&&(m.globalAlpha=Z2=1)}}function J9(o,n){let d=n?_[o].points:_[o];d._stroke=d.stroke(V,o),d._fill=d.fill(V,o)}function e6(o,n){let d=n?_[o].points:_[o],{stroke:l,fill:c,clip:v,flags:g,_stroke:f=d._stroke,_fill:S=d._fill,_width:O=d.width}=d._paths;O=f1(O*c1,3);let T=null,B=O%2/2;n&&S==null&&(S=O>0?"#fff":f);let K=d.pxAlign==1&&B>0;if(K&&m.translate(B,B),!n){let p1=S2-O/2,m1=R2-O/2,L1=x2+O,Q=j2+O;T=new Path2D,T.rect(p1,m1,L1,Q)}n?f4(f,O,d.dash,d.cap,S,l,c,g,v):DC(o,f,O,d.dash,d.cap,S,l,c,g,T,v),K&&m.translate(-B,-B)}function DC(o,n,d,l,c,v,g,f,S,O,T){let B=!1;S!=0&&C1.forEach((K,p1)=>{if(K.series[0]==o){let m1=_[K.series[1]],L1=C[K.series[1]],Q=(m1._paths||j0).band;U5(Q)&&(Q=K.dir==1?Q[0]:Q[1]);let N,y1=null;m1.show&&Q&&kV(L1,Y1,J1)?(y1=K.fill(V,p1)||v,N=m1._paths.clip):Q=null,f4(n,d,l,c,y1,g,f,S,O,T,N,Q),B=!0}}),B||f4(n,d,l,c,v,g,f,S,O,T)}let C6=M0|Z9;function f4(o,n,d,l,c,v,g,f,S,O,T,B){q9(o,n,d,l,c),(S||O||B)&&(m.save(),S&&m.clip(S),O&&m.clip(O)),B?(f&C6)==C6?(m.clip(B),T&&m.clip(T),t7(c,g),L7(o,v,n)):f&Z9?(t7(c,g),m.clip(B),L7(o,v,n)):f&M0&&(m.save(),m.clip(B),T&&m.clip(T),t7(c,g),m.restore(),L7(o,v,n)):(t7(c,g),L7(o,v,n)),(S||O||B)&&m.restore()}function L7(o,n,d){d>0&&(n instanceof Map?n.forEach((l,c)=>{m.strokeStyle=V7=c,m.stroke(l)}):n!=null&&o&&m.stroke(n))}function t7(o,n){n instanceof Map?n.forEach((d,l)=>{m.fillStyle=_3=l,m.fill(d)}):n!=null&&o&&m.fill(n)}function EC(o,n,d,l){let c=z[o],v;if(l<=0)v=[0,0];else{let g=c._space=c.space(V,o,n,d,l),f=c._incrs=c.incrs(V,o,n,d,l,g);v=XL(n,d,f,l,g)}return c._found=v}function S4(o,n,d,l,c,v,g,f,S,O){let T=g%2/2;w==1&&m.translate(T,T),q9(f,g,S,O,f),m.beginPath();let B,K,p1,m1,L1=c+(l==0||l==3?-v:v);d==0?(K=c,m1=L1):(B=c,p1=L1);for(let Q=0;Q<o.length;Q++)n[Q]!=null&&(d==0?B=p1=o[Q]:K=m1=o[Q],m.moveTo(B,K),m.lineTo(p1,m1));m.stroke(),w==1&&m.translate(-T,-T)}function IC(o){let n=!0;return z.forEach((d,l)=>{if(!d.show)return;let c=y[d.scale];if(c.min==null){d._show&&(n=!1,d._show=!1,w3(!1));return}else d._show||(n=!1,d._show=!0,w3(!1));let v=d.side,g=v%2,{min:f,max:S}=c,[O,T]=EC(l,f,S,g==0?Y:P);if(T==0)return;let B=c.distr==2,K=d._splits=d.splits(V,l,f,S,O,T,B),p1=c.distr==2?K.map(N=>K2[N]):K,m1=c.distr==2?K2[K[1]]-K2[K[0]]:O,L1=d._values=d.values(V,d.filter(V,p1,l,T,m1),l,T,m1);d._rotate=v==2?d.rotate(V,L1,l,T):0;let Q=d._size;d._size=z2(d.size(V,L1,l,o)),Q!=null&&d._size!=Q&&(n=!1)}),n}function $C(o){let n=!0;return j9.forEach((d,l)=>{let c=d(V,l,Y5,o);c!=y5[l]&&(n=!1),y5[l]=c}),n}function NC(){for(let o=0;o<z.length;o++){let n=z[o];if(!n.show||!n._show)continue;let d=n.side,l=d%2,c,v,g=n.stroke(V,o),f=d==0||d==3?-1:1,[S,O]=n._found;if(n.label!=null){let m2=n.labelGap*f,y2=q1((n._lpos+m2)*c1);X9(n.labelFont[0],g,"center",d==2?"top":O8),m.save(),l==1?(c=v=0,m.translate(y2,q1(R2+j2/2)),m.rotate((d==3?-I7:I7)/2)):(c=q1(S2+x2/2),v=y2);let C3=he(n.label)?n.label(V,o,S,O):n.label;m.fillText(C3,c,v),m.restore()}if(O==0)continue;let T=y[n.scale],B=l==0?x2:j2,K=l==0?S2:R2,p1=n._splits,m1=T.distr==2?p1.map(m2=>K2[m2]):p1,L1=T.distr==2?K2[p1[1]]-K2[p1[0]]:S,Q=n.ticks,N=n.border,y1=Q.show?Q.size:0,E1=q1(y1*c1),V2=q1((n.alignTo==2?n._size-y1-n.gap:n.gap)*c1),x1=n._rotate*-I7/180,I1=D(n._pos*c1),_2=(E1+V2)*f,l2=I1+_2;v=l==0?l2:0,c=l==1?l2:0;let E2=n.font[0],q2=n.align==1?L0:n.align==2?a9:x1>0?L0:x1<0?a9:l==0?"center":d==3?a9:L0,M5=x1||l==1?"middle":d==2?"top":O8;X9(E2,g,q2,M5);let w2=n.font[1]*n.lineGap,I2=p1.map(m2=>D(a(m2,T,B,K))),X2=n._values;for(let m2=0;m2<X2.length;m2++){let y2=X2[m2];if(y2!=null){l==0?c=I2[m2]:v=I2[m2],y2=""+y2;let C3=y2.indexOf(`
`)==-1?[y2]:y2.split(/\n/gm);for(let A2=0;A2<C3.length;A2++){let v6=C3[A2];x1?(m.save(),m.translate(c,v+A2*w2),m.rotate(x1),m.fillText(v6,0,0),m.restore()):m.fillText(v6,c,v+A2*w2)}}}Q.show&&S4(I2,Q.filter(V,m1,o,O,L1),l,d,I1,E1,f1(Q.width*c1,3),Q.stroke(V,o),Q.dash,Q.cap);let n5=n.grid;n5.show&&S4(I2,n5.filter(V,m1,o,O,L1),l,l==0?2:1,l==0?R2:S2,l==0?j2:x2,f1(n5.width*c1,3),n5.stroke(V,o),n5.dash,n5.cap),N.show&&S4([I1],[1],l==0?1:0,l==0?1:2,l==1?R2:S2,l==1?j2:x2,f1(N.width*c1,3),N.stroke(V,o),N.dash,N.cap)}H2("drawAxes")}function w3(o){_.forEach((n,d)=>{d>0&&(n._paths=null,o&&(L==1?(n.min=null,n.max=null):n.facets.forEach(l=>{l.min=null,l.max=null})))})}let r7=!1,_4=!1,u0=[];function WC(){_4=!1;for(let o=0;o<u0.length;o++)H2(...u0[o]);u0.length=0}function y3(){r7||(UV(H6),r7=!0)}function UC(o,n=!1){r7=!0,_4=n,o(V),H6(),n&&u0.length>0&&queueMicrotask(WC)}V.batch=UC;function H6(){if(l4&&(BC(),l4=!1),x3&&(wC(),x3=!1),e7){if(b1(Z,L0,S1),b1(Z,"top",K1),b1(Z,U0,Y),b1(Z,G0,P),b1(x,L0,S1),b1(x,"top",K1),b1(x,U0,Y),b1(x,G0,P),b1(u,U0,A5),b1(u,G0,Q5),A.width=q1(A5*c1),A.height=q1(Q5*c1),z.forEach(({_el:o,_show:n,_size:d,_pos:l,side:c})=>{if(o!=null)if(n){let v=c===3||c===0?d:0,g=c%2==1;b1(o,g?"left":"top",l-v),b1(o,g?"width":"height",d),b1(o,g?"top":"left",g?K1:S1),b1(o,g?"height":"width",g?P:Y),c9(o,d3)}else O2(o,d3)}),V7=_3=p4=u4=v4=h4=x4=Z4=c4=null,Z2=1,x0(!0),S1!=h3||K1!=j5||Y!=r5||P!=K5){w3(!1);let o=Y/r5,n=P/K5;if(s2&&!q5&&$.left>=0){$.left*=o,$.top*=n,k3&&l5(k3,q1($.left),0,Y,P),b3&&l5(b3,0,q1($.top),Y,P);for(let d=0;d<D2.length;d++){let l=D2[d];l!=null&&(f3[d]*=o,S3[d]*=n,l5(l,z2(f3[d]),z2(S3[d]),Y,P))}}if(w1.show&&!C7&&w1.left>=0&&w1.width>0){w1.left*=o,w1.width*=o,w1.top*=n,w1.height*=n;for(let d in T4)b1(P3,d,w1[d])}h3=S1,j5=K1,r5=Y,K5=P}H2("setSize"),e7=!1}A5>0&&Q5>0&&(m.clearRect(0,0,A.width,A.height),H2("drawClear"),X.forEach(o=>o()),H2("draw")),w1.show&&C7&&(i7(w1),C7=!1),s2&&q5&&(e3(null,!0,!1),q5=!1),V1.show&&V1.live&&F2&&(b4(),F2=!1),M||(M=!0,V.status=1,H2("ready")),c0=!1,r7=!1}V.redraw=(o,n)=>{x3=n||!1,o!==!1?b5(F,k.min,k.max):y3()};function w4(o,n){let d=y[o];if(d.from==null){if(t2==0){let l=d.range(V,n.min,n.max,o);n.min=l[0],n.max=l[1]}if(n.min>n.max){let l=n.min;n.min=n.max,n.max=l}if(t2>1&&n.min!=null&&n.max!=null&&n.max-n.min<1e-16)return;o==F&&d.distr==2&&t2>0&&(n.min=V5(n.min,C[0]),n.max=V5(n.max,C[0]),n.min==n.max&&n.max++),G[o]=n,l4=!0,y3()}}V.setScale=w4;let y4,k4,k3,b3,V6,L6,O3,T3,t6,r6,_1,P1,k5=!1,r2=$.drag,e2=r2.x,C2=r2.y;s2&&($.x&&(y4=G2(lV,x)),$.y&&(k4=G2(mV,x)),k.ori==0?(k3=y4,b3=k4):(k3=k4,b3=y4),_1=$.left,P1=$.top);let w1=V.select=Q1({show:!0,over:!0,left:0,width:0,top:0,height:0},e.select),P3=w1.show?G2(dV,w1.over?x:Z):null;function i7(o,n){if(w1.show){for(let d in o)w1[d]=o[d],d in T4&&b1(P3,d,o[d]);n!==!1&&H2("setSelect")}}V.setSelect=i7;function GC(o){if(_[o].show)j1&&c9(R1[o],d3);else if(j1&&O2(R1[o],d3),s2){let d=g3?D2[0]:D2[o];d!=null&&l5(d,-10,-10,Y,P)}}function b5(o,n,d){w4(o,{min:n,max:d})}function o5(o,n,d,l){n.focus!=null&&qC(o),n.show!=null&&_.forEach((c,v)=>{v>0&&(o==v||o==null)&&(c.show=n.show,GC(v),L==2?(b5(c.facets[0].scale,null,null),b5(c.facets[1].scale,null,null)):b5(c.scale,null,null),y3())}),d!==!1&&H2("setSeries",o,n),l&&Z0("setSeries",V,o,n)}V.setSeries=o5;function zC(o,n){Q1(C1[o],n)}function QC(o,n){o.fill=o1(o.fill||null),o.dir=A1(o.dir,-1),n=n??C1.length,C1.splice(n,0,o)}function jC(o){o==null?C1.length=0:C1.splice(o,1)}V.addBand=QC,V.setBand=zC,V.delBand=jC;function KC(o,n){_[o].alpha=n,s2&&D2[o]!=null&&(D2[o].style.opacity=n),j1&&R1[o]&&(R1[o].style.opacity=n)}let p5,O5,J5,B3={focus:!0};function qC(o){if(o!=J5){let n=o==null,d=i5.alpha!=1;_.forEach((l,c)=>{if(L==1||c>0){let v=n||c==0||c==o;l._focus=n?null:v,d&&KC(c,v?1:i5.alpha)}}),J5=o,d&&y3()}}j1&&Z3&&d2(R8,u1,o=>{$._lock||(X5(o),J5!=null&&o5(null,B3,!0,U1.setSeries))});function a5(o,n,d){let l=y[n];d&&(o=o/c1-(l.ori==1?K1:S1));let c=Y;l.ori==1&&(c=P,o=c-o),l.dir==-1&&(o=c-o);let v=l._min,g=l._max,f=o/c,S=v+(g-v)*f,O=l.distr;return O==3?i0(10,S):O==4?OV(S,l.asinh):O==100?l.bwd(S):S}function XC(o,n){let d=a5(o,F,n);return V5(d,C[0],Y1,J1)}V.valToIdx=o=>V5(o,C[0]),V.posToIdx=XC,V.posToVal=a5,V.valToPos=(o,n,d)=>y[n].ori==0?r(o,y[n],d?x2:Y,d?S2:0):t(o,y[n],d?j2:P,d?R2:0),V.setCursor=(o,n,d)=>{_1=o.left,P1=o.top,e3(null,n,d)};function i6(o,n){b1(P3,L0,w1.left=o),b1(P3,U0,w1.width=n)}function o6(o,n){b1(P3,"top",w1.top=o),b1(P3,G0,w1.height=n)}let v0=k.ori==0?i6:o6,h0=k.ori==1?i6:o6;function YC(){if(j1&&V1.live)for(let o=L==2?1:0;o<_.length;o++){if(o==0&&B2)continue;let n=V1.values[o],d=0;for(let l in n)t5[o][d++].firstChild.nodeValue=n[l]}}function b4(o,n){if(o!=null&&(o.idxs?o.idxs.forEach((d,l)=>{h1[l]=d}):RV(o.idx)||h1.fill(o.idx),V1.idx=h1[0]),j1&&V1.live){for(let d=0;d<_.length;d++)(d>0||L==1&&!B2)&&JC(d,h1[d]);YC()}F2=!1,n!==!1&&H2("setLegend")}V.setLegend=b4;function JC(o,n){let d=_[o],l=o==0&&e1==2?K2:C[o],c;B2?c=d.values(V,o,n)??w5:(c=d.value(V,n==null?null:l[n],o,n),c=c==null?w5:{_:c}),V1.values[o]=c}function e3(o,n,d){t6=_1,r6=P1,[_1,P1]=$.move(V,_1,P1),$.left=_1,$.top=P1,s2&&(k3&&l5(k3,q1(_1),0,Y,P),b3&&l5(b3,0,q1(P1),Y,P));let l,c=Y1>J1;p5=g1,O5=null;let v=k.ori==0?Y:P,g=k.ori==1?Y:P;if(_1<0||t2==0||c){l=$.idx=null;for(let f=0;f<_.length;f++){let S=D2[f];S!=null&&l5(S,-10,-10,Y,P)}Z3&&o5(null,B3,!0,o==null&&U1.setSeries),V1.live&&(h1.fill(l),F2=!0)}else{let f,S,O;L==1&&(f=k.ori==0?_1:P1,S=a5(f,F),l=$.idx=V5(S,C[0],Y1,J1),O=I(C[0][l],k,v,0));let T=-10,B=-10,K=0,p1=0,m1=!0,L1="",Q="";for(let N=L==2?1:0;N<_.length;N++){let y1=_[N],E1=h1[N],V2=E1==null?null:L==1?C[N][E1]:C[N][1][E1],x1=$.dataIdx(V,N,l,S),I1=x1==null?null:L==1?C[N][x1]:C[N][1][x1];if(F2=F2||I1!=V2||x1!=E1,h1[N]=x1,N>0&&y1.show){let _2=x1==null?-10:x1==l?O:I(L==1?C[0][x1]:C[N][0][x1],k,v,0),l2=I1==null?-10:j(I1,L==1?y[y1.scale]:y[y1.facets[1].scale],g,0);if(Z3&&I1!=null){let E2=k.ori==1?_1:P1,q2=X1(i5.dist(V,N,x1,l2,E2));if(q2<p5){let M5=i5.bias;if(M5!=0){let w2=a5(E2,y1.scale),I2=I1>=0?1:-1,X2=w2>=0?1:-1;X2==I2&&(X2==1?M5==1?I1>=w2:I1<=w2:M5==1?I1<=w2:I1>=w2)&&(p5=q2,O5=N)}else p5=q2,O5=N}}if(F2||g3){let E2,q2;k.ori==0?(E2=_2,q2=l2):(E2=l2,q2=_2);let M5,w2,I2,X2,n5,m2,y2=!0,C3=o2.bbox;if(C3!=null){y2=!1;let A2=C3(V,N);I2=A2.left,X2=A2.top,M5=A2.width,w2=A2.height}else I2=E2,X2=q2,M5=w2=o2.size(V,N);if(m2=o2.fill(V,N),n5=o2.stroke(V,N),g3)N==O5&&p5<=i5.prox&&(T=I2,B=X2,K=M5,p1=w2,m1=y2,L1=m2,Q=n5);else{let A2=D2[N];A2!=null&&(f3[N]=I2,S3[N]=X2,W8(A2,M5,w2,y2),$8(A2,m2,n5),l5(A2,z2(I2),z2(X2),Y,P))}}}}if(g3){let N=i5.prox,y1=J5==null?p5<=N:p5>N||O5!=J5;if(F2||y1){let E1=D2[0];E1!=null&&(f3[0]=T,S3[0]=B,W8(E1,K,p1,m1),$8(E1,L1,Q),l5(E1,z2(T),z2(B),Y,P))}}}if(w1.show&&k5)if(o!=null){let[f,S]=U1.scales,[O,T]=U1.match,[B,K]=o.cursor.sync.scales,p1=o.cursor.drag;if(e2=p1._x,C2=p1._y,e2||C2){let{left:m1,top:L1,width:Q,height:N}=o.select,y1=o.scales[B].ori,E1=o.posToVal,V2,x1,I1,_2,l2,E2=f!=null&&O(f,B),q2=S!=null&&T(S,K);E2&&e2?(y1==0?(V2=m1,x1=Q):(V2=L1,x1=N),I1=y[f],_2=I(E1(V2,B),I1,v,0),l2=I(E1(V2+x1,B),I1,v,0),v0(L5(_2,l2),X1(l2-_2))):v0(0,v),q2&&C2?(y1==1?(V2=m1,x1=Q):(V2=L1,x1=N),I1=y[S],_2=j(E1(V2,K),I1,g,0),l2=j(E1(V2+x1,K),I1,g,0),h0(L5(_2,l2),X1(l2-_2))):h0(0,g)}else P4()}else{let f=X1(t6-V6),S=X1(r6-L6);if(k.ori==1){let K=f;f=S,S=K}e2=r2.x&&f>=r2.dist,C2=r2.y&&S>=r2.dist;let O=r2.uni;O!=null?e2&&C2&&(e2=f>=O,C2=S>=O,!e2&&!C2&&(S>f?C2=!0:e2=!0)):r2.x&&r2.y&&(e2||C2)&&(e2=C2=!0);let T,B;e2&&(k.ori==0?(T=O3,B=_1):(T=T3,B=P1),v0(L5(T,B),X1(B-T)),C2||h0(0,g)),C2&&(k.ori==1?(T=O3,B=_1):(T=T3,B=P1),h0(L5(T,B),X1(B-T)),e2||v0(0,v)),!e2&&!C2&&(v0(0,0),h0(0,0))}if(r2._x=e2,r2._y=C2,o==null){if(d){if(u6!=null){let[f,S]=U1.scales;U1.values[0]=f!=null?a5(k.ori==0?_1:P1,f):null,U1.values[1]=S!=null?a5(k.ori==1?_1:P1,S):null}Z0(M9,V,_1,P1,Y,P,l)}if(Z3){let f=d&&U1.setSeries,S=i5.prox;J5==null?p5<=S&&o5(O5,B3,!0,f):p5>S?o5(null,B3,!0,f):O5!=J5&&o5(O5,B3,!0,f)}}F2&&(V1.idx=l,b4()),n!==!1&&H2("setCursor")}let T5=null;Object.defineProperty(V,"rect",{get(){return T5==null&&x0(!1),T5}});function x0(o=!1){o?T5=null:(T5=x.getBoundingClientRect(),H2("syncRect",T5))}function a6(o,n,d,l,c,v,g){$._lock||k5&&o!=null&&o.movementX==0&&o.movementY==0||(O4(o,n,d,l,c,v,g,!1,o!=null),o!=null?e3(null,!0,!0):e3(n,!0,!1))}function O4(o,n,d,l,c,v,g,f,S){if(T5==null&&x0(!1),X5(o),o!=null)d=o.clientX-T5.left,l=o.clientY-T5.top;else{if(d<0||l<0){_1=-10,P1=-10;return}let[O,T]=U1.scales,B=n.cursor.sync,[K,p1]=B.values,[m1,L1]=B.scales,[Q,N]=U1.match,y1=n.axes[0].side%2==1,E1=k.ori==0?Y:P,V2=k.ori==1?Y:P,x1=y1?v:c,I1=y1?c:v,_2=y1?l:d,l2=y1?d:l;if(m1!=null?d=Q(O,m1)?a(K,y[O],E1,0):-10:d=E1*(_2/x1),L1!=null?l=N(T,L1)?a(p1,y[T],V2,0):-10:l=V2*(l2/I1),k.ori==1){let E2=d;d=l,l=E2}}S&&(n==null||n.cursor.event.type==M9)&&((d<=1||d>=Y-1)&&(d=n3(d,Y)),(l<=1||l>=P-1)&&(l=n3(l,P))),f?(V6=d,L6=l,[O3,T3]=$.move(V,d,l)):(_1=d,P1=l)}let T4={width:0,height:0,left:0,top:0};function P4(){i7(T4,!1)}let M6,n6,s6,d6;function l6(o,n,d,l,c,v,g){k5=!0,e2=C2=r2._x=r2._y=!1,O4(o,n,d,l,c,v,g,!0,!1),o!=null&&(d2(n9,A9,m6,!1),Z0(P8,V,O3,T3,Y,P,null));let{left:f,top:S,width:O,height:T}=w1;M6=f,n6=S,s6=O,d6=T}function m6(o,n,d,l,c,v,g){k5=r2._x=r2._y=!1,O4(o,n,d,l,c,v,g,!1,!0);let{left:f,top:S,width:O,height:T}=w1,B=O>0||T>0,K=M6!=f||n6!=S||s6!=O||d6!=T;if(B&&K&&i7(w1),r2.setScale&&B&&K){let p1=f,m1=O,L1=S,Q=T;if(k.ori==1&&(p1=S,m1=T,L1=f,Q=O),e2&&b5(F,a5(p1,F),a5(p1+m1,F)),C2)for(let N in y){let y1=y[N];N!=F&&y1.from==null&&y1.min!=g1&&b5(N,a5(L1+Q,N),a5(L1,N))}P4()}else $.lock&&($._lock=!$._lock,e3(n,!0,o!=null));o!=null&&(v3(n9,A9),Z0(n9,V,_1,P1,Y,P,null))}function eH(o,n,d,l,c,v,g){if($._lock)return;X5(o);let f=k5;if(k5){let S=!0,O=!0,T=10,B,K;k.ori==0?(B=e2,K=C2):(B=C2,K=e2),B&&K&&(S=_1<=T||_1>=Y-T,O=P1<=T||P1>=P-T),B&&S&&(_1=_1<O3?0:Y),K&&O&&(P1=P1<T3?0:P),e3(null,!0,!0),k5=!1}_1=-10,P1=-10,h1.fill(null),e3(null,!0,!0),f&&(k5=f)}function A6(o,n,d,l,c,v,g){$._lock||(X5(o),A4(),P4(),o!=null&&Z0(F8,V,_1,P1,Y,P,null))}function p6(){z.forEach(YL),m4(V.width,V.height,!0)}l3($7,r0,p6);let R3={};R3.mousedown=l6,R3.mousemove=a6,R3.mouseup=m6,R3.dblclick=A6,R3.setSeries=(o,n,d,l)=>{let c=U1.match[2];d=c(V,n,d),d!=-1&&o5(d,l,!0,!1)},s2&&(d2(P8,x,l6),d2(M9,x,a6),d2(B8,x,o=>{X5(o),x0(!1)}),d2(R8,x,eH),d2(F8,x,A6),g9.add(V),V.syncRect=x0);let o7=V.hooks=e.hooks||{};function H2(o,n,d){_4?u0.push([o,n,d]):o in o7&&o7[o].forEach(l=>{l.call(null,V,n,d)})}(e.plugins||[]).forEach(o=>{for(let n in o.hooks)o7[n]=(o7[n]||[]).concat(o.hooks[n])});let c6=(o,n,d)=>d,U1=Q1({key:null,setSeries:!1,filters:{pub:j8,sub:j8},scales:[F,_[1]?_[1].scale:null],match:[K8,K8,c6],values:[null,null]},$.sync);U1.match.length==2&&U1.match.push(c6),$.sync=U1;let u6=U1.key,B4=Ge(u6);function Z0(o,n,d,l,c,v,g){U1.filters.pub(o,n,d,l,c,v,g)&&B4.pub(o,n,d,l,c,v,g)}B4.sub(V);function CH(o,n,d,l,c,v,g){U1.filters.sub(o,n,d,l,c,v,g)&&R3[o](null,n,d,l,c,v,g)}V.pub=CH;function HH(){B4.unsub(V),g9.delete(V),z5.clear(),u9($7,r0,p6),s.remove(),u1?.remove(),H2("destroy")}V.destroy=HH;function R4(){H2("init",e,C),K9(C||e.data,!1),G[F]?w4(F,G[F]):A4(),C7=w1.show&&(w1.width>0||w1.height>0),q5=F2=!0,m4(e.width,e.height)}return _.forEach(Q9),z.forEach(PC),H?H instanceof HTMLElement?(H.appendChild(s),R4()):H(V,R4):R4(),V}L2.assign=Q1;L2.fmtNum=b9;L2.rangeNum=N7;L2.rangeLog=G7;L2.rangeAsinh=y9;L2.orient=A3;L2.pxRatio=c1;L2.join=WV;L2.fmtDate=T9,L2.tzDate=eL;L2.sync=Ge;{L2.addGap=RL,L2.clipGaps=j7;let e=L2.paths={points:Xe};e.linear=Je,e.stepped=EL,e.bars=IL,e.spline=NL}var Y7={hour:["day","time","time"],day:["month","weekday","dayOfMonth"],month:["year","month","shortMonth"]},JL={month:"day",day:"hour"},et=240,VC=()=>Object.hasOwn(Y7,t1("step"))?t1("step"):"day",p3=class extends s1{constructor(){super(...arguments);this.meter="";this.unit=null;this.pointed=null;this.bars=new i1(this,"meters/chart",{fields:()=>({meter:this.meter,step:VC(),day:t1("day")})});this.resizes=new ResizeObserver(()=>this.draw())}connectedCallback(){super.connectedCallback(),this.resizes.observe(this),this.stopListening=b.listen(H=>{H==="theme"&&requestAnimationFrame(()=>this.draw())})}disconnectedCallback(){super.disconnectedCallback(),this.resizes.disconnect(),this.stopListening?.(),this.plot?.destroy()}updated(){this.bars.value!==this.drawn&&this.draw()}render(){let H=L=>p`<button
      type="button"
      aria-pressed=${L===VC()}
      @click=${()=>k2({step:L})}
    >${i(`chart.${L}`)}</button>`,V=p`<div class="segments" role="group" aria-label=${i("chart.title")}>
      ${Object.keys(Y7).map(H)}
    </div>`;return u2(i("chart.title"),k1(this.bars,L=>this.content(L)),V)}content({step:H,starts:V,bars:L,earlier:r,later:t}){let[a,M]=Y7[H],s=R=>R?()=>k2({day:R}):void 0,A=L.map((R,_)=>({...R,start:V[_]??0})),m=R=>x5(F1(R.use,this.unit),R.estimated),u=R=>x5(o3(R.cost),R.estimated),Z=A[this.pointed??-1],x=L.every(R=>R.use===null),w=x?i("chart.none"):L.some(Ct)?i("chart.estimated"):"",D=Z?[Z1(Z.start,M),m(Z),Z.cost!==null&&u(Z)]:[w];return p`<div class="pager">
        ${a3(i("chart.earlier"),n7,s(r))}
        <span class="strong" role="status">${Z1(V[0]??null,a)}</span>
        ${a3(i("chart.later"),F3,s(t))}
      </div>
      <div class="plot" role="img" aria-label=${i("chart.title")} @click=${this.zoom}></div>
      <p class="muted readout">${D.filter(Boolean).join(" · ")}</p>
      <details>
        <summary>${i("chart.figures")}</summary>
        ${x?h:z1({label:i("chart.figures"),rows:A,columns:[{label:i("chart.period"),cell:({start:R})=>Z1(R,M),look:"lead"},{label:i("statement.use"),cell:m,look:"number"},{label:i("statement.cost"),cell:u,look:"number"}]})}
      </details>`}zoom(H){let{step:V="hour",starts:L=[],bars:r=[]}=this.drawn??{},[t,a]=[JL[V],this.pointed??-1];t&&r[a]&&H.pointerType==="mouse"&&d5(n1(R5(),{id:this.meter,step:t,day:b2(L[a])}))}draw(){let H=this.querySelector(".plot");if(this.plot?.destroy(),this.plot=void 0,this.drawn=this.bars.value,!H||!this.drawn)return;let{starts:V,bars:L}=this.drawn,r=M=>V.map((s,A)=>L[A]?.estimated===M?L[A].use:null),t=[[...V.keys()],r(!1),r(!0)],a=Ht(H,this.drawn,M=>{this.pointed=M});this.plot=new L2(a,t,H)}};E([M2()],p3.prototype,"meter",2),E([M2({attribute:!1})],p3.prototype,"unit",2),E([B1()],p3.prototype,"pointed",2),p3=E([d1("fieldlink-chart")],p3);var Ct=({use:e,estimated:C})=>C&&e!==null;function Ht(e,{step:C,starts:H},V){let L=getComputedStyle(e),r=M=>L.getPropertyValue(M),t={stroke:r("--secondary-text-color"),font:`12px ${L.fontFamily}`},a=M=>({alpha:M,fill:r("--primary-color"),width:0,points:{show:!1},paths:L2.paths.bars?.({size:[.72,48],radius:[.12,0]})});return{width:e.clientWidth,height:et,legend:{show:!1},cursor:{y:!1,points:{show:!1},drag:{x:!1}},hooks:{setCursor:[({cursor:M})=>V(M.idx??null)]},scales:{x:{time:!1,range:[-.5,H.length-.5]},y:{range:(M,s,A)=>[Math.min(0,s),A>0?A*1.1:1]}},series:[{},a(1),a(.5)],axes:[{...t,size:28,space:C==="day"?24:56,incrs:[1,2,3,4,6,12],grid:{show:!1},ticks:{show:!1},values:(M,s)=>s.map(A=>Z1(H[A]??null,Y7[C][2]))},{...t,size:52,grid:{stroke:r("--divider-color"),width:1},ticks:{show:!1},values:(M,s)=>s.map(A=>z3(A))}]}}var Vt=4,J7=class{constructor(C,H){this.seen=C;this.renew=H}async send(C){try{return await C(this.seen)}catch(H){let{code:V,message:L}=M1.of(H);if(V!=="meter_edited_meanwhile")throw H;let[r,t]=await this.renew();throw this.seen=r,new M1(`${L} ${t}`,V)}}};function q0(e){return new J7(e,async()=>{let C=await b.read("meters/get",{meter:e.id}),H=({sort:r,id:t,withdrawn:a})=>`${r} ${t} ${!a}`,V=new Set(e.history.map(H)),L=C.history.filter(r=>!V.has(H(r))).map(({label:r,withdrawn:t})=>t?i("meters.was_undone",{entry:r}):r);return[C,L.length?i("meters.news",{entries:L.join("; ")}):""]})}var X0=({id:e,revision:C})=>({meter:e,revision:C});function Lt(e){let C=new Map(e.toReversed().map(({price:L,name:r})=>[L,r])),[H=null]=C.keys();if(C.size<2)return H===null?h:p`<p>${i("prices.present",{price:z3(H)})}</p>`;let V=[...C].slice(0,Vt).map(([L,r])=>`${z3(L)} (${r})`);return J(i("prices.differ",{prices:V.join("; ")}),"warning")}function e4(e){let C=new Set(e.map(({id:a})=>a)),H=new J7(e,async()=>[(await b.read("meters/list")).meters.filter(({id:M})=>C.has(M)),""]),[V,...L]=e,r=Q3(V?.unit??null),t=(a,M)=>p`<div class="pair">
    ${a.input(`price_${M}`,i(`prices.price_${M}`),{type:"decimal"})}
    ${a.input(`hours_${M}`,i(`prices.hours_${M}`))}
  </div>`;return D1({title:L.length?i("prices.set_many",{count:L.length+1}):i("prices.set"),body:({form:a})=>p`${Lt(H.seen)}
      ${a.input("price",i("prices.price",{unit:r,currency:b.hass.config.currency}),{type:"decimal",required:!0})}
      ${a.input("price_from",i("prices.from"),{type:"date",hint:i("prices.from_hint")})}
      <details>
        <summary>${i("prices.zones")}</summary>
        <p class="muted">${i("prices.zones_hint")}</p>
        ${t(a,2)} ${t(a,3)}
      </details>`,action:i("common.save"),submit:async a=>{await H.send(M=>{let s=Object.fromEntries(M.map(({id:A,revision:m})=>[A,m??0]));return b.change("meters/set_price",{...a.all(),revisions:s})}),e5(i("common.saved"))}})}function LC(e,C,H,V){let L=q0(C),r;return D1({title:e,body:({form:t})=>p`${H(t,Q3(C.unit))}
    ${r?J(i("corrections.too_much",{amount:r}),"warning"):h}`,action:()=>i(r?"corrections.save_anyway":"common.save"),onInput:()=>{r=void 0},submit:async t=>{let a={...t.all(),confirm:!!r};try{return await L.send(M=>V(M,{...a,...X0(M)}))}catch(M){let s=M1.of(M);if(s.code!=="meter_books_too_much")throw s;return r=s.facts.amount,g5}}})}function tC(e){let C={type:"datetime-local",required:!0},[H,V]=[`${b2()}T00:00`,G3()];return LC(i("corrections.correct"),e,(L,r)=>p`<p class="muted">${i("corrections.correct_text")}</p>
      ${L.input("start",i("corrections.start"),{...C,value:H})}
      ${L.input("end",i("corrections.end"),{...C,value:V})}
      ${L.input("amount",i("corrections.amount",{unit:r}),{type:"decimal",required:!0})}`,({last_correction:L},r)=>b.change("meters/correct",{...r,last_correction:L}))}function rC(e){let C=G3();return LC(i("corrections.add_reading"),e,(H,V)=>p`<p class="muted">${i("corrections.reading_text")}</p>
      ${H.input("reading",i("corrections.reading",{unit:V}),{type:"decimal",required:!0})}
      ${H.input("at",i("corrections.read_at"),{type:"datetime-local",required:!0,value:C})}`,(H,V)=>b.change("meters/add_reading",V))}function iC(e){let C=q0(e),H=["account","serial","verify_by"];return D1({title:i("meters.edit_details"),body:({form:V})=>H.map(L=>V.input(L,i(`meters.${L}`),{value:e[L]??"",type:L==="verify_by"?"date":"text"})),action:i("common.save"),submit:V=>C.send(L=>{let r=a=>V.text(a)===(e[a]??"")?L[a]??"":V.text(a),t=Object.fromEntries(H.map(a=>[a,r(a)]));return b.change("meters/edit_details",{...t,...X0(L)})})})}function oC(e,C){let H=q0(e),V=!!C.withdrawn,L={sort:C.sort,item:C.id,holds:V};return i2(i(V?"meters.ask_restore":"meters.ask_undo"),i("meters.review_text",{entry:C.label}),i(V?"meters.restore":"meters.undo"),()=>H.send(r=>b.change("meters/review",{...L,...X0(r)})))}function aC(e){let C=q0(e),H=G3(),V,L=0;return D1({title:i("exchange.title"),body:({form:r})=>p`${tt(r,e,H)}
    ${V?rt(V.preview,e):h}`,action:()=>i(V?V.preview.is_unusual?"exchange.book_anyway":"exchange.book":"exchange.preview"),onInput:()=>{V=void 0,L+=1},submit:r=>C.send(async t=>{let a=V;if(V=void 0,a)return await b.change("meters/exchange",{...a.told,confirm:a.preview.is_unusual}),e5(i("exchange.done"));let[M,s]=[{...r.all(),...X0(t)},L],A=await b.change("meters/preview_exchange",M);return s===L&&(V={preview:A,told:M}),g5})})}function tt(e,C,H){let V=Q3(C.unit),L=C.weight_field,r=i("exchange.same_hint");return p`
    ${e.input("at",i("exchange.at"),{type:"datetime-local",required:!0,value:H})}
    <div class="pair">
      ${e.input("final_reading",i("exchange.final_reading",{unit:V}),{type:"decimal"})}
      ${e.input("first_reading",i("exchange.first_reading",{unit:V}),{type:"decimal",required:!0})}
    </div>
    ${e.input("serial",i("exchange.serial"))}
    ${L?e.input("weight",i(`exchange.${L}`),{type:"decimal",hint:r}):h}
    ${C.has_transmitter?e.input("transmitter",i("exchange.transmitter"),{hint:r}):h}`}function rt(e,{unit:C,weight_field:H}){let{counted_reading:V}=e,L=H&&!e.added_use&&V!==null&&V!==e.old.final_reading;return p`<section class="preview" role="status" aria-label=${i("exchange.will_be_booked")}>
    <h3>${i("exchange.will_be_booked")}</h3>
    ${Z5([[i("exchange.at"),Z1(e.new.since)],[i("exchange.counted"),V!==null&&F1(V,C)],[i("exchange.old_ends"),F1(e.old.final_reading,C)],[i("exchange.new_begins"),F1(e.new.first_reading,C)],[i("exchange.added_use"),F1(e.added_use,C)]])}
    ${L?p`<p class="muted">${i("exchange.left_out")}</p>`:h}
    ${e.is_retold?J(i("exchange.retold"),"warning"):h}
    ${e.is_unusual?J(i("exchange.unusual"),"warning"):h}
  </section>`}var it={continuous_flow:"bad",no_flow:"bad",stopped:"bad",verify:"warning"},ot=["replaced","corrected"],C4=({warnings:e})=>e.map(C=>G1(i(`warnings.${C}`),it[C])),H4=(e,C)=>e.map(H=>G1(C.remarks[H]??"",ot.includes(H)?"plain":"warning"));function V4(e){return[...new Set(e.flatMap(({area:H})=>H??[]))].sort(I5).map(H=>({id:H,name:H}))}var at=["exchange","price","correction","reading"],L4=class extends s1{constructor(){super(...arguments);this.meterId=t1("id");this.meter=new i1(this,"meters/get",{fields:()=>({meter:this.meterId}),topics:["entries"],every:15,rest:1})}render(){let{value:H}=this.meter,V=`${W2}#config_entry=${H?.entry_id}`,L=H&&N1(i("common.settings"),V,{icon:y6});return p`${$1(H?.name??i("meters.meter"),L,N2("meters"))}
    ${k1(this.meter,Mt)}`}};L4=E([d1("fieldlink-meter")],L4);function Mt(e){let{unit:C,history:H}=e,V=(t,a)=>{let M=H.filter(({type:A})=>a(A)),s=({sort:A,id:m})=>`${A}${m}`;return M.length?p`<ul class="list">${p2(M,s,A=>st(A,e))}</ul>`:p`<p class="muted">${i(t)}</p>`},L=(t,a,M=D3)=>W(i(t),a,{icon:M}),r=e.last_contact;return p`
    <div class="card">
      <div class="figures">${Z5([[i("meters.reading"),F1(e.reading,C)],[i("meters.this_month"),F1(e.this_month,C)],[i("meters.last_month"),F1(e.last_month,C)],[i("meters.last_contact"),p`<span title=${Z1(r)}>${E5(r)}</span>`]])}</div>
      <div class="heading">
        ${Z5([[i("meters.kind"),e.kinds[e.kind??""]],[i("meters.area"),e.area],[i("meters.account"),e.account],[i("meters.serial"),e.serial],[i("meters.verify_by"),e.verify_by&&J2(e.verify_by)]])}
        <div class="actions">
          ${C4(e)} ${L("meters.edit_details",()=>iC(e),D6)}
        </div>
      </div>
    </div>
    <fieldlink-chart .meter=${e.id} .unit=${C}></fieldlink-chart>
    ${u2(i("exchange.succession"),p`${nt(e)} ${V("exchange.none",t=>t==="exchange")}`,L("exchange.title",()=>aC(e),$6))}
    <div class="halves">
      ${u2(i("prices.title"),V("prices.none",t=>t==="price"),L("prices.set",()=>e4([e])))}
      ${u2(i("corrections.title"),V("corrections.none",t=>t==="correction"||t==="reading"),[L("corrections.correct",()=>tC(e)),L("corrections.add_reading",()=>rC(e))])}
    </div>
    ${u2(i("meters.other_entries"),V("meters.no_other_entries",t=>!at.includes(t)))}`}function nt({succession:e,unit:C}){let H=({until:V})=>V?Z1(V):i("exchange.in_use");return z1({label:i("exchange.succession"),rows:e.toReversed(),columns:[{label:i("meters.serial"),cell:({serial:V})=>V??D5},{label:i("exchange.since"),cell:({since:V})=>Z1(V)},{label:i("exchange.until"),cell:H},{label:i("exchange.first"),cell:V=>F1(V.first_reading,C),look:"number"},{label:i("exchange.final"),cell:V=>F1(V.final_reading,C),look:"number"}]})}function st(e,C){let{label:H,entered:V,withdrawn:L}=e,r=([a,M])=>[a,M&&Z1(M)].filter(Boolean).join(", "),t=[r(V),L&&i("meters.undone",{by:r(L)})];return p`<li>
    <span class="text">
      ${L?p`<s>${H}</s>`:H}<small>${t.filter(Boolean).join(" · ")}</small>
    </span>
    ${W(i(L?"meters.restore":"meters.undo"),()=>oC(C,e),{of:H})}
  </li>`}var dt=60,MC=new Map([["reading",e=>e.reading],["contact",e=>e.last_contact],["use",e=>e.this_month],["cost",e=>e.present?.cost],["last_use",e=>e.last_month],["last_cost",e=>e.last?.cost],["remarks",e=>e.warnings.length+e.remarks.length]]),nC=()=>N1(i("sheets.import"),n1("meters/import"),{icon:l7}),t4=class extends s1{constructor(){super(...arguments);this.selection=new C0(this);this.list=new i1(this,"meters/list",{topics:["entries"],every:15,rest:3});this.months=new i1(this,"meters/months",{topics:["entries"],every:15,rest:3})}render(){let H=()=>$0(i("sheets.export"),"sheets/export","meters"),V=n1("meters/statement",Y2("area")),L=p`${nC()} ${W(i("sheets.export"),H,{icon:$2})}
    ${N1(i("statement.title"),V,{icon:k6,kind:"primary"})}`;return p`${$1(i("pages.meters"),this.list.value?.meters.length?L:h)}
      <div class="card">
        ${k1(this.list,r=>r.meters.length?this.content(r):ct())}
      </div>`}content(H){let V=mt(this.rows(H)),[L,r]=$5(V,dt,J3(),e0),a=H.meters.some(({area:m})=>m)&&!MC.has(r4()),M=pt(H,!a),{failure:s}=this.months,A=p`<p class="muted" role="status">${i("meters.total",{count:V.length})}</p>
      ${z1({label:i("pages.meters"),rows:L,columns:M,key:({id:m})=>m,group:a?({area:m})=>m??i("meters.no_area"):void 0,sorting:{by:r4()||"name",isFalling:I9(),onSort:lt},ticks:{selection:this.selection,nameOf:({name:m})=>m}})}
      ${r}`;return p`${At(H,M)} ${s?J(s.message):h}
      ${V.length?A:W1(f0,i("common.nothing_found"))} ${this.bar(V)}`}rows({meters:H,kinds:V}){let{text:L,area:r,kind:t,remarks:a}=Y2("text","area","kind","remarks");return k7(H,L,s=>[s.name,s.area,s.account,s.serial,V[s.kind??""]??""]).filter(s=>(!r||s.area===r)&&(!t||s.kind===t)).map(s=>{let[A,m]=this.months.value?.[s.id]??[];return{...s,last:A,present:m,remarks:m?.remarks??[]}}).filter(s=>!a||s.warnings.length||s.remarks.length)}bar(H){let{selection:V}=this,L=this.list.value?.meters.filter(({id:M})=>V.ids.has(M))??[],r=async()=>{await e4(L)&&V.clear()},t=H.map(({id:M})=>M);V.keepOnly(t);let a=W(i("prices.set"),r,{kind:"primary"});return V.bar(t.length,()=>V.replace(t),a)}};t4=E([d1("fieldlink-meters")],t4);var r4=()=>t1("sort").replace(/^-/,""),I9=()=>t1("sort").startsWith("-");function lt(e){let H=e===(r4()||"name")?!I9():e!=="name"&&e!=="contact";k2({sort:H?`-${e}`:e,page:""})}function mt(e){let C=MC.get(r4()),H=I9()?-1:1,V=(r,t)=>+!r.area-+!t.area||I5(r.area??"",t.area??"")||I5(r.name,t.name);if(!C)return e.sort((r,t)=>H*V(r,t));let L=r=>C(r)??Number.MIN_SAFE_INTEGER;return e.sort((r,t)=>H*(L(r)-L(t))||V(r,t))}function At({meters:e,kinds:C},H){if(e.length<2)return h;let V=V4(e),L=Object.entries(C).filter(([t])=>e.some(({kind:a})=>a===t)).map(([t,a])=>({id:t,name:a})),r=H.flatMap(({sort:t="",label:a})=>[{id:`-${t}`,name:`${a} ↓`},{id:t,name:`${a} ↑`}]);return p`<div class="filters">
    ${n2("text",i("common.search"),{hint:i("meters.search_hint")})}
    ${V.length>1||t1("area")?g2("area",i("meters.area"),i("common.all"),V):h}
    ${L.length>1||t1("kind")?g2("kind",i("meters.kind"),i("common.all"),L):h}
    <div class="phone-only">${g2("sort",i("meters.sort"),i("meters.area"),r)}</div>
    ${Y3("remarks",i("meters.with_remarks"))}
  </div>`}function pt(e,C){let H=({id:t,name:a,area:M,account:s,revision:A})=>p`
    <a href=${A===null?W2:n1("meters/meter",{id:t})}>${a}</a>
    <small>${[C&&M,s].filter(Boolean).join(" · ")}</small>`,V=(t,a,M)=>({sort:t,label:a,cell:M,look:"number"}),L=({last_contact:t})=>p`<span title=${Z1(t)}>${E5(t)}</span>`,r=(t,a)=>x5(a,!!t.last?.estimated);return[{sort:"name",label:i("meters.meter"),cell:H,look:"lead"},V("reading",i("meters.reading"),t=>F1(t.reading,t.unit)),V("contact",i("meters.last_contact"),L),V("use",i("meters.this_month"),t=>F1(t.this_month,t.unit)),V("cost",i("meters.cost_this_month"),t=>t.present&&o3(t.present.cost)),V("last_use",i("meters.last_month"),t=>r(t,F1(t.last_month,t.unit))),V("last_cost",i("meters.cost_last_month"),t=>t.last&&r(t,o3(t.last.cost))),{sort:"remarks",label:i("meters.remarks"),cell:t=>[...C4(t),...H4(t.remarks,e)],look:"wide"}]}function ct(){let e=N1(i("common.open_settings"),W2,{kind:"primary"});return W1(f0,i("meters.none"),i("meters.none_advice"),[nC(),e])}var ut=60,sC=1800;function o4(e){let[C=0,H=0]=b2().split("-").map(Number),V=(L,r)=>new Date(Date.UTC(C,H-1-e+L,r)).toISOString().slice(0,10);return{start:V(0,1),end:V(1,0)}}var $9=()=>({start:t1("start")||o4(1).start,end:t1("end")||o4(1).end}),i4=class extends s1{constructor(){super(...arguments);this.list=new i1(this,"meters/list",{every:sC});this.statement=new i1(this,"meters/statement",{fields:()=>this.asked,every:sC})}get asked(){return{...$9(),area:t1("area"),closed:!!t1("closed")}}render(){let{failure:H,isCurrent:V}=this.statement,L=V4(this.list.value?.meters??[]),{start:r,end:t}=$9(),a=["start","end"].some(s=>H?.fields.includes(s)),M=V?k1(this.statement,s=>this.content(s)):p`<p class="loading" role="status">${i("common.loading")}</p>`;return p`${$1(i("statement.title"),h,N2("meters"))}
      <div class="card">
        <div class="filters">
          ${n2("start",i("common.first_day"),{type:"date",usual:r,failure:H})}
          ${n2("end",i("common.last_day"),{type:"date",usual:t,failure:H})}
          ${L.length>1||t1("area")?g2("area",i("meters.area"),i("common.all"),L):h}
          ${W(i("meters.last_month"),()=>k2(o4(1)),{kind:"quiet"})}
          ${W(i("meters.this_month"),()=>k2(o4(0)),{kind:"quiet"})}
        </div>
        ${a?h:M}
      </div>`}content(H){let{stage:V}=H,L=(x,w)=>I5(x.area??"",w.area??"")||I5(x.name,w.name),r=H.meters.toSorted(L),[t,a]=$5(r,ut,J3(),e0),M=W(i("statement.close"),()=>this.close(r.length),{icon:d7}),s=H.totals.map(x=>[H.kinds[x.kind]??"",p`${dC(x)}<small>${x.cost===null?"":lC(x)}</small>`]),A=(x,w)=>({label:x,cell:D=>F1(w(D),D.unit),look:"number"}),m=x=>W(i(x?"statement.show_closed":"statement.show_open"),()=>k2({closed:x})),u={closed:J(i("statement.closed"),"good"),closed_before:J(i("statement.closed_before"),"plain")},Z={running:h,ended:M,closed_before:m("1"),closed:m("")};return p`${V==="closed"||V==="closed_before"?u[V]:h}
      <div class="heading">
        <div class="figures">${Z5(s)}</div>
        <div class="actions">${i9(H)} ${Z[V]}</div>
      </div>
      ${z1({label:i("statement.title"),rows:t,group:r.some(({area:x})=>x)?({area:x})=>x??i("meters.no_area"):void 0,columns:[{label:i("meters.meter"),cell:vt,look:"lead"},A(i("statement.start_reading"),x=>x.start_reading),A(i("statement.end_reading"),x=>x.end_reading),{label:i("statement.use"),cell:dC,look:"number"},{label:i("statement.cost"),cell:lC,look:"number"},r.some(x=>x.balance!==null)&&{label:i("statement.balance"),cell:ht,look:"number"},{label:i("meters.remarks"),cell:x=>H4(x.remarks,H),look:"wide"}]})}
      ${a}
      ${r.some(x=>x.estimated)?p`<p class="muted">${i("statement.estimated")}</p>`:h}`}close(H){let{asked:V}=this,{start:L,end:r}=$9(),t=i("statement.close_text",{start:J2(L),end:J2(r),count:H});return i2(i("statement.ask_close"),t,i("statement.close"),async()=>{await b.change("meters/statement",{...V,close:!0}),k2({closed:"1"})})}};i4=E([d1("fieldlink-statement")],i4);var vt=({name:e,account:C})=>p`${e}<small>${C}</small>`,dC=e=>x5(F1(e.use,e.unit),e.estimated),lC=e=>x5(o3(e.cost),e.estimated),ht=e=>e.balance!==null?x5(F1(e.balance,e.unit),!!e.balance_estimated):"";var mC={alarms:[Z6,"bad"],doors:[_0,"warning"],devices:[P6,"bad"],balances:[I6,"warning"],batteries:[_6,"warning"],verification:[w6,"warning"],repairs:[W6,"warning"]},xt={doors:()=>n1("doors"),meter:e=>n1("meters/meter",{id:e}),line:(e,C)=>n1("lines",{text:C}),device:j3,repairs:()=>"/config/repairs",settings:()=>W2},AC=5,Y0=class extends s1{constructor(){super(...arguments);this.unfolded=[];this.concerns=new i1(this,"overview/concerns",{topics:["doors","entries"],every:2,rest:1});this.balances=new i1(this,"overview/balances",{topics:["entries"],rest:10})}render(){return p`${$1(i("pages.overview"))}
    ${k1(this.concerns,H=>this.all(H))}`}all(H){let V=[...H,...(this.balances.value??[]).map(gt)],{failure:L}=this.balances;if(!V.length){let t=i("overview.all_well_detail");return k1(this.balances,()=>p`<div class="card all-well">
          ${W1(M7,i("overview.all_well"),t)}
        </div>`)}let r=Object.keys(mC);return p`${L?J(L.message):h}
      <div class="columns">${r.map(t=>this.section(t,V))}</div>`}section(H,V){let L=V.filter(A=>A.subject===H);if(!L.length)return h;let[r,t]=mC[H],a=this.unfolded.includes(H)||L.length<=AC,M=()=>{this.unfolded=[...this.unfolded,H]},s=i(`overview.${H}`);return p`<section class="card concerns ${t}" aria-label=${s}>
      <h2>${c2(r)}${s}${G1(`${L.length}`,t)}</h2>
      <ul class="list">${(a?L:L.slice(0,AC)).map(Zt)}</ul>
      ${a?h:W(i("common.show_all",{count:L.length}),M,{kind:"quiet"})}
    </section>`}};E([B1()],Y0.prototype,"unfolded",2),Y0=E([d1("fieldlink-overview")],Y0);function Zt({title:e,place:C,id:H,detail:V,day:L,until:r}){let t=L&&L<b2()?"overview.verify_overdue":"overview.verify_by",a=[r&&i("overview.unlocked_until",{time:b7(r)}),L&&i(t,{day:J2(L)}),V];return p`<li>
    <a href=${xt[C](H??"",e)}>
      <span class="text">${e}<small>${a.filter(Boolean).join(" · ")}</small></span>
      ${c2(F3)}
    </a>
  </li>`}function gt(e){let C=i(e.amount>0?"overview.balance_more":"overview.balance_less",{amount:F1(Math.abs(e.amount),e.unit),share:Math.round(100*Math.abs(e.share)),start:Z1(e.start,"day"),end:Z1(e.end,"day")});return{subject:"balances",title:e.name,place:"meter",id:e.id,detail:C}}var ft={id:"",name:"",doors:[],schedule:"",members:0},a4=class extends s1{constructor(){super(...arguments);this.choices=new i1(this,"people/choices",{topics:["people","entries"]})}render(){let{value:H}=this.choices,V={icon:D3,kind:"primary"},L=H&&W(i("groups.add"),()=>this.edit(ft,H),V);return p`${$1(i("groups.title"),L,N2("people"))}
      <div class="card">${k1(this.choices,r=>this.list(r))}</div>`}list(H){if(!H.groups.length)return W1(a7,i("groups.none"),i("groups.none_advice"));let V=a=>U2(a.doors,H.doors).join(", ")||G1(i("standings.no_door"),"warning"),L=({schedule:a})=>U2([a],H0(H,a)),r=({id:a,members:M})=>p`<a href=${n1("people",{group:a})}>${i("people.total",{count:M})}</a>`,t=a=>p`
      ${W(i("common.edit"),()=>this.edit(a,H),{of:a.name})}
      ${W(i("common.delete"),()=>St(a),{of:a.name,kind:"danger"})}`;return z1({label:i("groups.title"),rows:H.groups,key:({id:a})=>a,columns:[{label:i("groups.name"),cell:({name:a})=>a,look:"lead"},{label:i("pages.doors"),cell:V},{label:i("people.schedule"),cell:L},{label:i("groups.members"),cell:r},{label:i("common.actions"),cell:t,look:"actions"}]})}edit(H,V){let L=new N5(H,["name","schedule"]),r=H0(V,H.schedule),t={value:H.schedule,hint:i("groups.schedule_hint")};return D1({title:i(H.id?"groups.edit":"groups.add"),body:({form:a})=>p`
        ${a.input("name",i("groups.name"),{value:H.name,required:!0})}
        ${V.doors.length?a.ticks("doors",i("pages.doors"),V.doors,H.doors):h}
        ${a.select("schedule",i("people.schedule"),r,t)}`,action:i("common.save"),submit:async a=>{let M=F0(H.doors,a.list("doors"),V.doors),s=U2(M.removed,V.doors).join(", "),A=i("people.take_away_text",{name:H.name,rights:s});if(s&&!await i2(i("people.ask_take_away"),A,i("common.save")))return g5;let m={group:H.id||null,...L.values(a),doors:M};return b.change("people/edit_group",m).catch(u=>{let Z=this.choices.value?.groups.find(({id:x})=>x===H.id);throw L.explain(M1.of(u),Z,V)})}})}};a4=E([d1("fieldlink-groups")],a4);function St({id:e,name:C,members:H}){let V=i("groups.delete_text",{count:H});return i2(i("groups.ask_delete",{name:C}),V,i("common.delete"),()=>b.change("people/remove_group",{group:e}))}var pC="fieldlink-reader",_5=class extends s1{constructor(){super(...arguments);this.readers=[];this.onCard=()=>{};this.outcome=h;this.reader=localStorage.getItem(pC)??""}connectedCallback(){super.connectedCallback(),this.stopListening=b.listen(H=>{H==="status"&&this.stopWaiting&&this.end(J(i("common.stale")))}),this.person===void 0&&this.wait()}disconnectedCallback(){super.disconnectedCallback(),this.stopListening?.(),this.end()}render(){if(!this.readers.length)return h;let H=[{id:"",name:i("cards.any_reader")},...this.readers],V=p`<select aria-label=${i("cards.reader")} @change=${this.chooseReader}>
      ${H.map(({id:a,name:M})=>p`<option value=${a} ?selected=${a===this.reader}>${M}</option>`)}
    </select>`,L=!!this.stopWaiting,r=W(i(L?"cards.stop_waiting":"cards.show"),()=>L?this.end():this.wait(),{icon:s7}),t=p`<p role="status">${i("cards.waiting")}</p><progress></progress>`;return p`<div class="inline">${r}${this.readers.length>1?V:h}</div>
      ${L?t:this.outcome}`}chooseReader({target:H}){this.reader=H.value,localStorage.setItem(pC,this.reader),this.stopWaiting&&this.wait()}wait(){if(this.end(b.isLive?h:J(i("common.not_sent"))),!b.isLive)return;let{person:H}=this,V=this.readers.find(({id:L})=>L===this.reader)?.id??null;this.stopWaiting=b.subscribe(H===void 0?"people/shown_card":"people/enrolled_card",{reader:V,person:H},L=>{this.end(_t(L)),this.onCard(L)},L=>this.end(J(L.message)))}end(H=h){this.stopWaiting?.(),this.stopWaiting=void 0,this.outcome=H}};E([M2({attribute:!1})],_5.prototype,"readers",2),E([M2({attribute:!1})],_5.prototype,"person",2),E([M2({attribute:!1})],_5.prototype,"onCard",2),E([B1()],_5.prototype,"stopWaiting",2),E([B1()],_5.prototype,"outcome",2),_5=E([d1("fieldlink-card-wait")],_5);function _t({card:e,label:C=e,reader:H="",former_holder:V}){let L=i("cards.seen",{card:C,reader:H});return V?J(`${L} ${i("cards.withdrawn_from",{name:V})}`,"warning"):J(L,"good")}function N9(e,C,H,V){function L({card:r}){let t=this.closest("form")?.elements.namedItem("cards");t.value=r,t.focus(),e.show(void 0)}return p`${e.input("cards",i("cards.number"),{...V,hint:i("cards.number_hint")})}
    <fieldlink-card-wait .readers=${C} .person=${H} .onCard=${L}></fieldlink-card-wait>`}var cC={join:{needs:"groups",change:e=>({groups:{added:[e]}})},leave:{needs:"groups",takesAway:!0,change:e=>({groups:{removed:[e]}})},give_door:{needs:"doors",change:e=>({doors:{added:[e]}})},take_door:{needs:"doors",takesAway:!0,change:e=>({doors:{removed:[e]}})},last_day:{needs:"day",takesAway:!0,change:e=>({values:{valid_until:e}})},no_last_day:{change:()=>({values:{valid_until:""}})},suspend:{takesAway:!0,change:()=>({values:{suspended:!0}})},resume:{change:()=>({values:{suspended:!1}})}};function uC({people:e,names:C},H){let V=M=>cC[M],L=Object.keys(cC).filter(M=>{let{needs:s}=V(M);return!s||s==="day"||H[s].length}),r=L.map(M=>({id:M,name:i(`many.${M}`)})),t=e.length,a=L[0]??"suspend";return D1({title:i("many.title",{count:t}),body:M=>{let s=({target:m})=>{a=m.value,M.form.show(void 0)},{needs:A}=V(a);return p`<p>${C}</p>
        <div @change=${s}>${M.form.select("operation",i("many.what"),r)}</div>
        ${W3(A,wt(M.form,A,H))}`},action:i("many.apply"),submit:async M=>{let{change:s,needs:A,takesAway:m}=V(a),u=()=>b.change("people/edit_many",{people:e,...s(M.text("value"))}),Z=M.text("value"),x=A==="day"?J2(Z):A&&U2([Z],H[A]).join(),w=[i(`many.${a}`),x].filter(Boolean).join(": "),D=i("many.ask_text",{count:t});return m&&!await i2(w,D,i("many.apply"))?g5:(await u(),e5(i("many.done",{count:t})))}})}function wt(e,C,H){if(C==="day")return e.input("value",i("common.last_day"),{type:"date",required:!0});let V=i(C==="groups"?"groups.group":"log.door");return C?e.select("value",V,H[C]):h}function vC({people:e,names:C}){let H=i("many.ask_delete",{count:e.length});return i2(H,`${C}. ${i("people.delete_text")}`,i("common.delete"),()=>b.change("people/remove",{people:e}))}function W9(){let{standing:e,...C}=Y2("text","group","standing");return{...C,standing:Object.hasOwn(T7,e)?e:""}}var hC=()=>N1(i("people.add"),n1("people/person"),{icon:g0,kind:"primary"}),xC=()=>N1(i("sheets.import"),n1("people/import"),{icon:l7}),M4=class extends s1{constructor(){super(...arguments);this.selection=new C0(this);this.choices=new i1(this,"people/choices",{topics:["people","entries"],rest:1});this.found=new i1(this,"people/search",{fields:()=>({...W9(),page:J3()}),topics:["people","entries"],every:15,rest:.5})}render(){let H=()=>$0(i("sheets.export"),"sheets/export","people"),V=p`
      ${N1(i("groups.title"),n1("people/groups"),{icon:a7})}
      ${xC()} ${W(i("sheets.export"),H,{icon:$2})} ${hC()}`;return p`${$1(i("pages.people"),V)}
      <div class="card">${this.filters()} ${k1(this.found,L=>this.list(L))}</div>`}filters(){let{groups:H=[],readers:V=[]}=this.choices.value??{},L=Object.keys(T7).map(t=>({id:t,name:i(`standings.${t}`)})),r=W(i("people.find_by_card"),()=>this.findByCard(),{icon:s7});return p`<div class="filters">
      ${n2("text",i("common.search"),{hint:i("people.search_hint")})}
      ${H.length||t1("group")?g2("group",i("groups.group"),i("common.all"),H):h}
      ${g2("standing",i("people.standing"),i("common.all"),L)}
      ${V.length?r:h}
    </div>`}list({people:H,total:V,page:L,pages:r,withdrawn_from:t}){let a=t.map(m=>J(i("cards.withdrawn_from",{name:m}),"warning"));if(!V){let m=p`${xC()} ${hC()}`;return Object.values(W9()).some(Boolean)?p`${a} ${W1(x6,i("people.nobody_found"))} ${this.bar(0)}`:W1(g0,i("people.none"),i("people.none_advice"),m)}let{doors:M,groups:s}=this.choices.value??{},A=m=>[...U2(m.groups,s),...U2(m.doors,M)].join(", ");return p`${a}
      <p class="muted" role="status">${i("people.total",{count:V})}</p>
      ${z1({label:i("pages.people"),rows:H,key:({id:m})=>m,ticks:{selection:this.selection,nameOf:({name:m})=>m},columns:[{label:i("people.name"),cell:yt,look:"lead"},{label:i("people.standing"),cell:P7,look:"bare"},{label:i("cards.title"),cell:kt,look:"bare"},{label:i("people.rights"),cell:A,look:"wide"},{label:i("people.last_passage"),cell:bt}]})}
      ${e9(L,r,e0)} ${this.bar(V)}`}bar(H){let{selection:V,choices:L}=this,r=()=>C5(i("common.selection"),async()=>V.replace(await b.read("people/ids",W9()))),t=a=>async()=>{let M={people:[...V.ids],names:V.summary()};L.value&&await a(M,L.value)&&V.clear()};return V.bar(H,r,p`${W(i("common.delete"),t(vC),{kind:"danger"})}
      ${W(i("many.change"),t(uC),{kind:"primary"})}`)}findByCard(){return D1({title:i("people.find_by_card"),body:H=>{let V=({card:L})=>{d5(n1("people",{text:L}),{replace:!0}),H.close(!0)};return p`<p class="muted">${i("people.find_by_card_text")}</p>
          <fieldlink-card-wait .readers=${this.choices.value?.readers??[]} .onCard=${V}>
          </fieldlink-card-wait>`}})}};M4=E([d1("fieldlink-people")],M4);function yt({id:e,name:C,note:H}){return p`<a href=${n1("people/person",{id:e})}>${C}</a><small class="clipped">${H}</small>`}function kt({cards:e}){return e.map(({id:C,name:H})=>p`<div class="code" title=${H}>${C}</div>`)}function bt({last_access:e}){return e&&p`<span title=${Z1(e.at)}>${E5(e.at)}</span><small>${e.door}</small>`}var U9=["name","note","schedule","valid_from","valid_until"];function n4(e){let{name:C="",note:H="",schedule:V="",valid_from:L="",valid_until:r=""}=e??{},{doors:t=[],groups:a=[]}=e??{};return{name:C,note:H,schedule:V,valid_from:L,valid_until:r,doors:t,groups:a}}var s4=new Map;U3(()=>s4.clear());var l0=class extends s1{constructor(){super(...arguments);this.personId=t1("id")||null;this.unsaved=s4.get(this.personId);this.draft=this.unsaved?.draft??new N5(n4(),U9);this.isTouched=!!this.unsaved;this.edit=D0();this.form=new K3(this);this.choices=new i1(this,"people/choices",{topics:["people","entries"],rest:1});this.person=this.personId?new i1(this,"people/get",{fields:()=>({person:this.personId}),topics:["people","entries"],onValue:H=>this.follow(H)}):void 0;this.known={}}render(){let H=this.person?.value??this.known.person,V=this.choices.value??this.known.choices,L=this.person?.failure??this.choices.failure;this.known={person:H,choices:V};let r=this.person?H?.name??i("log.person"):i("people.new"),t=$1(r,H&&!L?this.actions(H):h,N2("people"));return!V||this.person&&!H||L?.code==="person_deleted"?p`${t} ${k1({failure:L},()=>h)}`:p`${t} ${L?J(L.message):h}
      ${H?.is_disabled?J(i("people.device_disabled"),"warning"):h}
      <div class="halves">
        ${u2(i("people.details"),W3(this.draft,this.fields(V)))}
        <div>
          ${H?Tt(H,V):h}
          ${H?p`<fieldlink-log .person=${H.id}></fieldlink-log>`:h}
        </div>
      </div>`}actions(H){let{id:V,name:L}=H,r=s=>b.change("people/edit",{person:V,values:{suspended:s}}),t=()=>i2(i("people.ask_suspend",{name:L}),i("people.suspend_text"),i("people.suspend"),()=>r(!0)),a=()=>C5(i("people.resume"),()=>r(!1)),M=()=>i2(i("people.ask_delete",{name:L}),i("people.delete_text"),i("common.delete"),async()=>{await b.change("people/remove",{people:[V]}),d5(n1("people"),{replace:!0})});return p`${P7(H)}
    ${W(i(H.suspended?"people.resume":"people.suspend"),H.suspended?a:t)}
    ${W(i("common.delete"),M,{kind:"danger"})}`}fields(H){let{form:V}=this,L=this.draft===this.unsaved?.draft?this.unsaved.typed:void 0,r=L?{...this.draft.opened,...L.all(),doors:L.list("doors"),groups:L.list("groups")}:this.draft.opened,t=L?.text("cards")??t1("card"),a=this.person?.value,M=this.isTouched&&!V.isBusy&&a&&!this.isOpenedWith(a),s=H0(H,r.schedule),A={value:r.schedule,hint:i("people.schedule_hint")};return p`<form novalidate @input=${({currentTarget:Z})=>{this.isTouched=!0,s4.set(this.personId,{draft:this.draft,typed:new R0(Z)})}} @submit=${Z=>V.submit(Z,x=>this.save(x,H))}>
      ${V.input("name",i("people.name"),{value:r.name,required:!0})}
      ${this.person?h:N9(V,H.readers,null,{value:t})}
      ${H.groups.length?V.ticks("groups",i("groups.title"),H.groups,r.groups):h}
      ${V.ticks("doors",i("people.own_doors"),H.doors,r.doors,Ot(H))}
      ${s.length>1?V.select("schedule",i("people.schedule"),s,A):h}
      <div class="pair">
        ${V.input("valid_from",i("common.first_day"),{type:"date",value:r.valid_from})}
        ${V.input("valid_until",i("common.last_day"),{type:"date",value:r.valid_until})}
      </div>
      ${V.input("note",i("people.note"),{type:"lines",value:r.note})} ${V.banner()}
      ${M?J(i("people.overtaken"),"warning"):h}
      <div class="actions">
        ${V.submitButton(i("common.save"))}
        ${this.isTouched?p`<span class="muted">${i("people.unsaved")}</span>`:h}
      </div>
    </form>`}follow(H){!this.isTouched&&!this.isOpenedWith(H)&&(this.draft=new N5(n4(H),U9))}isOpenedWith(H){return JSON.stringify(n4(H))===JSON.stringify(this.draft.opened)}async save(H,V){let{draft:L,personId:r}=this,t=F0(L.opened.doors,H.list("doors"),V.doors),a=F0(L.opened.groups,H.list("groups"),V.groups),M=[...U2(a.removed,V.groups),...U2(t.removed,V.doors)],s=i("people.take_away_text",{name:L.opened.name,rights:M.join(", ")});if(M.length&&!await i2(i("people.ask_take_away"),s,i("common.save")))return;let A={added:H.list("cards")},m={person:r,...L.values(H),doors:t,groups:a,cards:A},u=await this.edit(m).catch(Z=>{throw L.explain(M1.of(Z),this.person?.value,V)});if(e5(i("common.saved")),!r)return d5(n1("people/person",{id:u}),{replace:!0});this.isTouched=!1,s4.clear(),this.draft=new N5(n4(await b.read("people/get",{person:r})),U9),await this.updateComplete,this.querySelector("form .primary")?.focus()}};E([B1()],l0.prototype,"draft",2),E([B1()],l0.prototype,"isTouched",2),l0=E([d1("fieldlink-person")],l0);function Ot({doors:e,groups:C}){return e.length?C.length?i("people.own_doors_hint"):"":i("doors.none")}function Tt(e,{readers:C}){let H=t=>{let a=D0(),M=t?[t.id]:[];return D1({title:i(t?"cards.replace_title":"cards.add"),body:({form:s})=>p`
        ${t?p`<p>${i("cards.replace_text",{card:t.id})}</p>`:h}
        ${N9(s,C,e.id,{required:!0})}`,action:i(t?"cards.replace":"cards.give"),submit:s=>a({person:e.id,cards:{added:s.list("cards"),removed:M}})})},V=({id:t})=>i2(i("cards.ask_withdraw",{card:t}),i("cards.withdraw_text"),i("cards.withdraw"),()=>b.change("people/edit",{person:e.id,cards:{removed:[t]}})),L=t=>p`<li>
    <span class="text code">${t.name}</span>
    <span class="actions">
      ${W(i("cards.replace"),()=>H(t),{of:t.id})}
      ${W(i("cards.withdraw"),()=>V(t),{of:t.id,kind:"danger"})}
    </span>
  </li>`,r=e.cards.length?p`<ul class="list">${p2(e.cards,({id:t})=>t,L)}</ul>`:p`<p class="muted">${i("cards.none")}</p>`;return u2(i("cards.title"),r,W(i("cards.add"),()=>H(),{icon:D3}))}var ZC=`button,
input,
select,
textarea {
  color: inherit;
  font: inherit;
}

.button {
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
  min-height: 36px;
  padding: 4px 14px;
  border: 1px solid color-mix(in srgb, currentColor 35%, transparent);
  border-radius: 18px;
  background: none;
  color: var(--accent);
  font-weight: 500;
  line-height: 1.2;
  cursor: pointer;
}

.button:hover {
  background: color-mix(in srgb, currentColor 10%, transparent);
  text-decoration: none;
}

.button .icon {
  width: 18px;
  height: 18px;
}

.button.danger {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
}

.button.primary,
.button.filled {
  border-color: transparent;
  background: color-mix(in srgb, var(--fill, var(--primary-color)) 80%, black);
  color: white;
}

.button.filled {
  --fill: var(--error-color);
}

.button.primary:hover,
.button.filled:hover {
  filter: brightness(1.1);
}

.button.quiet {
  border-color: transparent;
}

.button.round {
  flex: none;
  width: 40px;
  height: 40px;
  padding: 0;
  border-radius: 50%;
  color: inherit;
}

.button.round .icon {
  width: 24px;
  height: 24px;
}

.button[aria-disabled] {
  opacity: 0.4;
  cursor: default;
}

.button.file:focus-within {
  outline: 2px solid var(--primary-color);
  outline-offset: 2px;
}

.segments {
  display: flex;
  padding: 2px;
  border-radius: 18px;
  background: color-mix(in srgb, var(--primary-text-color) 7%, transparent);
}

.segments button {
  min-height: 32px;
  padding: 0 14px;
  border: none;
  border-radius: 16px;
  background: none;
  cursor: pointer;
}

.segments [aria-pressed="true"] {
  background: var(--surface);
  box-shadow: 0 0 0 1px var(--divider-color);
  color: var(--accent);
  font-weight: 500;
}

.field {
  display: flex;
  flex-direction: column;
  gap: 4px;
  min-width: 0;
  margin: 0;
  padding: 0;
  border: none;
}

.field > label,
legend {
  padding: 0;
  color: var(--secondary-text-color);
  font-size: 13px;
}

input:not([type="checkbox"], [type="radio"], [type="file"]),
select,
textarea {
  min-width: 0;
  max-width: 100%;
  min-height: 40px;
  padding: 8px 10px;
  border: 1px solid color-mix(in srgb, var(--primary-text-color) 30%, transparent);
  border-radius: 8px;
  background: var(--surface);
  outline-offset: -1px;
  resize: vertical;
}

.field > [aria-invalid] {
  border-color: var(--error-color);
  outline-color: var(--error-color);
}

[type="checkbox"],
[type="radio"] {
  flex: none;
  width: 18px;
  height: 18px;
  margin: 0;
  accent-color: var(--primary-color);
  cursor: pointer;
}

.notes {
  display: flex;
  flex-direction: column;
  font-size: 13px;
}

.notes:not(:has(*)) {
  display: none;
}

.error {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
  font-size: 13px;
  overflow-wrap: anywhere;
}

.tick {
  display: flex;
  align-items: center;
  gap: 8px;
  min-height: 40px;
  overflow-wrap: anywhere;
  cursor: pointer;
}

.tick-list {
  display: flex;
  flex-wrap: wrap;
  gap: 0 20px;
  max-height: 240px;
  margin: 0 -4px;
  padding: 0 4px;
  overflow-y: auto;
}

.pair {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
  gap: 12px;
}

.filters {
  display: flex;
  flex-wrap: wrap;
  align-items: start;
  gap: 8px 12px;
}

.filters .field {
  flex: 1 1 140px;
  max-width: 240px;
}

.filters .search:first-child {
  flex: 2 1 240px;
  max-width: 420px;
}

/* Level with the fields, below their labels. */
.filters > .button,
.filters > .tick {
  min-height: 40px;
  margin-top: 23px;
}

summary {
  width: fit-content;
  color: var(--accent);
  cursor: pointer;
}

details > :not(summary) {
  margin-top: 12px;
}

progress {
  width: 100%;
  height: 6px;
  accent-color: var(--primary-color);
}

.chip {
  display: inline-block;
  margin: 1px 4px 1px 0;
  padding: 2px 8px;
  border-radius: 10px;
  background: color-mix(in srgb, var(--tone) 16%, transparent);
  color: color-mix(in srgb, var(--tone) 50%, var(--primary-text-color));
  font-size: 12px;
  font-weight: 500;
}

.dot::before {
  content: "";
  display: inline-block;
  width: 8px;
  height: 8px;
  margin: 0 8px 1px 0;
  border-radius: 50%;
  background: var(--tone);
}

.dot ~ small {
  padding-left: 16px;
}

.notice {
  display: flex;
  gap: 10px;
  padding: 10px 12px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--tone) 14%, transparent);
}

.notice .icon {
  color: var(--tone);
}

header .notice {
  justify-content: center;
  border-radius: 0;
}

dialog {
  width: min(520px, 100vw - 16px);
  max-width: none;
  padding: 20px 20px 0;
  border: var(--line);
  border-radius: 20px;
  background: var(--card-background-color);
  color: inherit;
  scroll-padding-bottom: 80px;
}

dialog::backdrop {
  background: rgb(0 0 0 / 45%);
}

dialog h2 {
  font-size: 1.4em;
  font-weight: 400;
}

dialog form > .actions:last-child {
  position: sticky;
  bottom: 0;
  justify-content: end;
  padding: 8px 0 16px;
  background: var(--card-background-color);
}

@container panel (width < 640px) {
  .filters .field,
  .filters .search:first-child {
    max-width: none;
  }

  .filters > .button,
  .filters > .tick {
    align-self: end;
    margin-top: 0;
  }

  /* Smaller text makes a phone zoom in on the field. */
  input,
  select,
  textarea {
    font-size: 16px;
  }
}
`;var gC=`:host {
  --surface: var(--ha-card-background, var(--card-background-color));
  --radius: var(--ha-card-border-radius, 12px);
  --line: 1px solid var(--divider-color);
  /* The theme's own colour is too light for small text on either background. */
  --accent: color-mix(in srgb, var(--primary-color) 72%, var(--primary-text-color));
  display: block;
  height: calc(100dvh - var(--safe-area-inset-top, 0px) - var(--safe-area-inset-bottom, 0px));
  background: var(--primary-background-color);
  color: var(--primary-text-color);
  font-family: var(--ha-font-family-body, sans-serif);
  font-size: var(--ha-font-size-m, 14px);
  line-height: 1.45;
  container: panel / inline-size;
}

* {
  box-sizing: border-box;
}

.good {
  --tone: var(--success-color);
}

.warning {
  --tone: var(--warning-color);
}

.bad {
  --tone: var(--error-color);
}

.plain {
  --tone: var(--secondary-text-color);
}

h1,
h2,
h3,
p,
dl,
dd,
ul {
  margin: 0;
  padding: 0;
}

h1,
h2,
h3,
p,
dd,
.text {
  min-width: 0;
  overflow-wrap: anywhere;
}

h1 {
  font-size: 1.7em;
  font-weight: 400;
  line-height: 1.25;
}

h2,
h3 {
  font-size: 1.15em;
  font-weight: 500;
}

a {
  color: var(--accent);
  text-decoration: none;
}

a:hover {
  text-decoration: underline;
}

:focus-visible {
  outline: 2px solid var(--primary-color);
  outline-offset: 2px;
}

small {
  display: block;
  font-size: 13px;
  font-weight: 400;
}

small,
.muted,
.loading {
  color: var(--secondary-text-color);
}

.strong {
  font-weight: 500;
}

.code {
  font-family: var(--ha-font-family-code, monospace);
  font-size: 13px;
}

.clipped {
  max-width: 22em;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.unseen {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: hidden;
  clip-path: inset(50%);
}

.icon {
  flex: none;
  width: 20px;
  height: 20px;
  fill: currentColor;
}

.frame {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.bar {
  display: flex;
  align-items: center;
  height: var(--header-height, 56px);
  padding: 0 16px;
  border-bottom: var(--line);
  background: var(--app-header-background-color);
  color: var(--app-header-text-color);
}

.bar .button {
  margin: 0 8px 0 -8px;
  color: inherit;
}

.brand {
  margin-right: 32px;
  font-size: 20px;
}

nav {
  display: flex;
  align-self: stretch;
}

nav a {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 0 16px;
  border-block: 3px solid transparent;
  color: inherit;
  font-weight: 500;
  opacity: 0.75;
  outline-offset: -2px;
}

nav a:hover,
nav a[aria-current] {
  opacity: 1;
  text-decoration: none;
}

nav a[aria-current] {
  border-bottom-color: var(--app-header-selection-bar-color, var(--primary-color));
}

main {
  position: relative;
  flex: 1;
  overflow-y: auto;
  padding: 20px max(24px, 50% - 680px) 24px;
  scroll-padding-block: 16px 96px;
}

main:focus-visible {
  outline: none;
}

main.stale {
  opacity: 0.55;
}

main > *,
form,
.card,
.halves > div,
details[open] > *,
fieldlink-log,
fieldlink-chart,
fieldlink-card-wait,
fieldlink-person-picker {
  min-width: 0;
}

main > *,
form,
.card,
.halves > div,
fieldlink-card-wait,
fieldlink-person-picker {
  display: flex;
  flex-direction: column;
  gap: 16px;
}

.card {
  gap: 12px;
  padding: 16px;
  border: var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}

.card > .button {
  align-self: start;
}

.heading,
.title,
.actions,
.inline,
.chips {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px;
}

.heading {
  justify-content: space-between;
  gap: 8px 16px;
}

.title {
  flex-wrap: nowrap;
  min-width: 0;
  min-height: 40px;
}

.actions:not(:has(*)),
.chips:not(:has(*)) {
  display: none;
}

.halves,
.columns,
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr));
  align-items: start;
  gap: 16px;
}

.tiles {
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 312px), 1fr));
  align-items: stretch;
}

.phone-only {
  display: none;
}

.toast:not(:empty) {
  position: fixed;
  z-index: 2;
  bottom: 80px;
  left: 50%;
  max-width: 90vw;
  padding: 12px 20px;
  border-radius: 8px;
  background: var(--primary-text-color);
  color: var(--primary-background-color);
  transform: translateX(-50%);
  pointer-events: none;
}

@container panel (width < 800px) {
  nav {
    flex: 1;
  }

  nav a {
    flex: 1;
    flex-direction: column;
    justify-content: center;
    gap: 0;
    padding: 0;
    font-size: 11px;
  }

  .brand {
    display: none;
  }

  .bar {
    padding: 0 4px 0 12px;
  }

  .bar .button {
    margin-right: 0;
  }
}

@container panel (width < 640px) {
  main {
    padding: 12px 8px;
  }

  main > * {
    gap: 12px;
  }

  main > * > .heading {
    padding: 0 4px;
  }

  main > * > .heading .actions .button .icon {
    display: none;
  }

  h1 {
    font-size: 1.4em;
  }

  .card {
    padding: 12px;
  }

  .phone-only {
    display: contents;
  }
}
`;var fC=`.loading {
  padding: 24px;
  text-align: center;
  /* Most answers come before anybody could read it. */
  animation: appear 0.2s 0.3s backwards;
}

@keyframes appear {
  from {
    opacity: 0;
  }
}

.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 8px;
  max-width: 480px;
  margin: 0 auto;
  padding: 24px 8px;
  text-align: center;
}

.empty > .icon {
  width: 48px;
  height: 48px;
  color: var(--secondary-text-color);
}

.empty .strong {
  font-size: 1.15em;
}

.empty .actions {
  justify-content: center;
  margin-top: 8px;
}

.all-well .empty > .icon {
  color: var(--success-color);
}

.list {
  list-style: none;
}

.list li,
.list li > a {
  display: flex;
  align-items: center;
  gap: 4px 12px;
}

.list li {
  flex-wrap: wrap;
  padding: 8px 0;
  border-top: var(--line);
}

.list li > a {
  flex: 1;
  min-height: 32px;
  color: inherit;
  text-decoration: none;
}

.list li > a:hover {
  color: var(--accent);
}

.list .text {
  flex: 1 1 12em;
}

.list s {
  color: var(--secondary-text-color);
}

.facts {
  display: flex;
  flex-wrap: wrap;
  gap: 8px 32px;
}

.facts dt {
  color: var(--secondary-text-color);
  font-size: 13px;
}

.figures dd {
  font-size: 1.45em;
  font-variant-numeric: tabular-nums;
}

.concerns h2 {
  display: flex;
  align-items: center;
  gap: 10px;
}

.concerns h2 .icon {
  width: 24px;
  height: 24px;
  color: var(--tone);
}

.door .summary {
  display: flex;
  align-items: center;
  gap: 12px;
}

.door .text {
  flex: 1;
}

.door h2 a {
  color: inherit;
}

.door .chips {
  gap: 0 4px;
  min-height: 24px;
}

.door .actions {
  gap: 6px;
}

.door .button {
  padding-inline: 12px;
}

.badge {
  display: grid;
  flex: none;
  place-items: center;
  width: 44px;
  height: 44px;
  border-radius: 50%;
  background: color-mix(in srgb, var(--tone) 16%, transparent);
  color: var(--tone);
}

.badge .icon {
  width: 24px;
  height: 24px;
}

.choices .tick {
  padding: 4px 0;
}

.choices {
  min-height: 120px;
}

.preview {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 12px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--primary-color) 10%, transparent);
}

.preview .facts {
  flex-direction: column;
  gap: 4px;
}

.preview .facts div {
  display: flex;
  justify-content: space-between;
  gap: 16px;
}

.preview .facts dd {
  flex: none;
}

fieldlink-chart {
  display: block;
}

.plot {
  height: 240px;
  overflow: hidden;
}

.readout {
  min-height: 1.45em;
  text-align: center;
}

.frames table {
  table-layout: fixed;
}

.frames th {
  width: 14em;
}

.frames th.brief {
  width: 8.5em;
}

.frames th:last-child {
  width: auto;
}

@container panel (width < 640px) {
  .figures .facts {
    gap: 8px 16px;
  }

  .figures .facts > div {
    flex: 1 1 120px;
  }

  .figures dd {
    font-size: 1.2em;
  }
}
`;var SC=`.table {
  position: relative;
  overflow-x: auto;
  container: table / inline-size;
}

table {
  width: 100%;
  border-collapse: collapse;
}

th,
td {
  padding: 8px;
  text-align: left;
}

td {
  border-top: var(--line);
  overflow-wrap: break-word;
}

thead th {
  color: var(--secondary-text-color);
  font-size: 13px;
  font-weight: 500;
  vertical-align: bottom;
}

th button {
  padding: 0;
  border: none;
  background: none;
  text-align: inherit;
  cursor: pointer;
}

th[aria-sort] {
  color: var(--primary-text-color);
}

th .icon {
  width: 14px;
  height: 14px;
  margin-left: 2px;
  vertical-align: -2px;
}

tbody tr:not(.group):hover {
  background: color-mix(in srgb, var(--primary-text-color) 3%, transparent);
}

.group th {
  padding: 5px 8px;
  background: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
  font-weight: 500;
}

.ticks {
  width: 34px;
  line-height: 0;
}

.number {
  text-align: right;
}

td.number,
td.brief {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

td.brief {
  width: 1%;
  color: var(--secondary-text-color);
}

td.lead,
td.wide {
  overflow-wrap: anywhere;
}

td.lead {
  min-width: 10em;
}

td.brief + td.lead {
  width: 32%;
}

td.actions {
  display: table-cell;
  text-align: right;
  white-space: nowrap;
}

td .button {
  min-height: 30px;
  padding: 2px 12px;
}

.selection {
  position: sticky;
  bottom: 0;
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 4px 8px;
  padding: 8px 12px 8px 16px;
  border: 1px solid var(--primary-color);
  border-radius: var(--radius);
  background: var(--card-background-color);
  box-shadow: 0 2px 12px rgb(0 0 0 / 25%);
}

.selection .actions {
  margin-left: auto;
}

.pager {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 8px;
}

@container table (width < 600px) {
  table,
  tbody {
    display: block;
  }

  thead {
    display: none;
  }

  tbody tr {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    gap: 4px 8px;
    padding: 10px 0;
    border-top: var(--line);
  }

  .with-ticks tr:not(.group) {
    padding-left: 32px;
  }

  tbody tr.group {
    padding: 0;
    border: none;
  }

  tbody tr:first-child,
  tbody .group + tr {
    border-top: none;
  }

  .group th {
    flex: 1;
    border-radius: 6px;
  }

  tbody td,
  tbody td.number {
    flex: 0 0 calc(50% - 4px);
    min-width: 0;
    padding: 0;
    border: none;
    text-align: left;
    white-space: normal;
  }

  td:not(.lead, .wide, .bare, .actions, .brief, .ticks)::before {
    content: attr(data-label);
    display: block;
    color: var(--secondary-text-color);
    font-size: 12px;
  }

  tbody td.blank {
    display: none;
  }

  tbody td.ticks {
    position: absolute;
    top: 12px;
    left: 4px;
  }

  tbody td.lead,
  tbody td.wide,
  tbody td.actions {
    flex: 1 0 100%;
    text-align: left;
  }

  tbody td.bare {
    flex: 0 1 auto;
    margin-right: 8px;
  }

  tbody td.lead {
    font-weight: 500;
  }

  /* A time stands at the end of the line that its event begins. */
  tbody td.brief {
    flex: 0 0 calc(7.5em - 10px);
    order: -1;
    text-align: right;
  }

  tbody td.brief + td.lead {
    flex-basis: calc(100% - 7.5em);
    width: auto;
    order: -2;
  }
}
`;var Dt={overview:N6,doors:S0,people:h6,meters:f0,lines:w0},Et=p`<fieldlink-overview></fieldlink-overview>`,It=new Map([["doors",p`<fieldlink-doors></fieldlink-doors>`],["people",p`<fieldlink-people></fieldlink-people>`],["people/person",p`<fieldlink-person></fieldlink-person>`],["people/groups",p`<fieldlink-groups></fieldlink-groups>`],["people/import",p`<fieldlink-import kind="people"></fieldlink-import>`],["meters",p`<fieldlink-meters></fieldlink-meters>`],["meters/meter",p`<fieldlink-meter></fieldlink-meter>`],["meters/statement",p`<fieldlink-statement></fieldlink-statement>`],["meters/import",p`<fieldlink-import kind="meters"></fieldlink-import>`],["lines",p`<fieldlink-lines></fieldlink-lines>`],["lines/frames",p`<fieldlink-frames></fieldlink-frames>`]]),d4=()=>`${R5()} ${t1("id")}`,m0=class extends s5{constructor(){super(...arguments);this.narrow=!1;this.tabs=new i1(this,"overview/pages",{topics:["entries"],rest:1});this.look="";this.shown=d4();this.stops=[]}set hass(H){let V=b.hass;b.hass=H,m8(H.language);let{config:L,locale:r}=H,t=[H.language,r.time_format,L.time_zone,L.currency].join();(t!==this.look||H.dockedSidebar!==V?.dockedSidebar)&&this.requestUpdate(),H.themes!==V?.themes&&b.tell("theme"),this.look=t,this.start()}connectedCallback(){super.connectedCallback(),this.start()}disconnectedCallback(){super.disconnectedCallback(),V9();for(let H of this.stops.splice(0))H()}shouldUpdate(){return!!this.look&&X4()}render(){let H=It.get(R5()),V=H?R5().split("/")[0]:"overview",L=this.narrow||b.hass.dockedSidebar==="always_hidden",r=t=>p`<a
      href=${n1(t==="overview"?"":t)}
      aria-current=${t===V?"page":h}
    >${c2(Dt[t])}<span>${i(`pages.${t}`)}</span></a>`;return p`<div class="frame" lang=${h5} @click=${this.followLink}>
      <header>
        <div class="bar">
          ${L?a3(i("common.menu"),R6,()=>this.toggleMenu()):h}
          <span class="brand">Fieldlink</span>
          <nav aria-label="Fieldlink">${this.tabs.value?.map(r)}</nav>
        </div>
        ${b.isStale?J(i("common.stale"),"warning"):h}
      </header>
      <main tabindex="-1" class=${b.isStale?"stale":""}>
        ${W3(`${this.look} ${d4()}`,H??Et)}
      </main>
      <div class="dialogs"></div>
      <div class="toast" role="status"></div>
    </div>`}start(){this.stops.length||!this.isConnected||!this.look||(q3.root=this.renderRoot,Y4(),this.stops=[U3(()=>{this.moved()}),b.listen(H=>H==="status"&&this.requestUpdate()),()=>b.stop()],b.start())}async moved(){Y4(),d4()!==this.shown&&(this.shown=d4(),V9(),this.requestUpdate(),await this.updateComplete,this.renderRoot.querySelector("main")?.scrollTo(0,0),H9())}followLink(H){let V=H.target.closest("a"),L=!(H.ctrlKey||H.metaKey||H.shiftKey||H.button);V&&!V.target&&L&&(H.preventDefault(),d5(V.pathname+V.search+V.hash))}toggleMenu(){this.dispatchEvent(new Event("hass-toggle-menu",{bubbles:!0,composed:!0}))}};m0.styles=[s8,gC,ZC,SC,fC].map(c7),E([M2({type:Boolean})],m0.prototype,"narrow",2),m0=E([d1("fieldlink-panel")],m0);export{m0 as Panel};
/*! Bundled license information:

@lit/reactive-element/css-tag.js:
  (**
   * @license
   * Copyright 2019 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/reactive-element.js:
lit-html/lit-html.js:
lit-element/lit-element.js:
@lit/reactive-element/decorators/custom-element.js:
@lit/reactive-element/decorators/property.js:
@lit/reactive-element/decorators/state.js:
@lit/reactive-element/decorators/event-options.js:
@lit/reactive-element/decorators/base.js:
@lit/reactive-element/decorators/query.js:
@lit/reactive-element/decorators/query-all.js:
@lit/reactive-element/decorators/query-async.js:
@lit/reactive-element/decorators/query-assigned-nodes.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/is-server.js:
  (**
   * @license
   * Copyright 2022 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/decorators/query-assigned-elements.js:
lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
